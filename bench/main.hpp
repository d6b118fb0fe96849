#pragma once

#include <exception>
#include <string>
#include <vector>

#include <fmt/format.h>

namespace ragno::bench {

/// Runs a benchmark on its arguments, and returns its exit status. A failure is printed.
inline int run_main(int argc, char** argv, auto run) {
  try {
    run(std::vector<std::string>(argv + 1, argv + argc));
    return 0;
  } catch (const std::exception& error) {
    fmt::print(stderr, "{}: {}\n", argv[0], error.what());
    return 1;
  }
}

}  // namespace ragno::bench
