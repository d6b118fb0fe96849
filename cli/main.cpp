#include "cli/program.hpp"
#include "crawler/extract/worker.hpp"
#include "crawler/render/browser_process.hpp"
#include "jobs/child_command.hpp"
#include "schema/allocation.hpp"

int main(int argc, char** argv) {
  ragno::become_worker_if_asked({argv, argv + argc});
  ragno::become_browser_guard_if_asked({argv, argv + argc});
  ragno::exit_with_parent_if_child(argv[0]);
  ragno::tune_allocation();
  return ragno::run_program({argv + 1, argv + argc});
}
