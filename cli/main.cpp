#include "cli/program.hpp"
#include "crawler/extract/worker.hpp"

int main(int argc, char** argv) {
  ragno::become_worker_if_asked({argv, argv + argc});
  return ragno::run_program({argv + 1, argv + argc});
}
