#pragma once

#include <string>
#include <vector>

#include <sys/types.h>

namespace ragno {

struct SpawnOptions {
  static constexpr int kNowhere = -1;

  // Its only descriptors.
  int input = kNowhere;
  int output = kNowhere;
  int errors = kNowhere;
  /// Keeps the terminal's Ctrl-C from it, and lets its own children be killed with it.
  bool has_own_group = false;
};

/// Starts a program without a shell. `arguments` begin with the name that it goes by. Throws Error.
pid_t spawn(const std::string& program, std::vector<std::string> arguments, const SpawnOptions& options);

/// Returns its status, as `waitpid` gives it.
int wait_for_exit(pid_t child);

}  // namespace ragno
