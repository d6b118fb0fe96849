#pragma once

#include <string>
#include <vector>

#include <sys/types.h>

namespace ragno {

struct SpawnOptions {
  static constexpr int kDevNull = -1;

  // The child's standard streams. It inherits no other descriptors.
  int input = kDevNull;
  int output = kDevNull;
  int errors = kDevNull;
  /// The child also gets these, as descriptors 3 and up. Each must have a higher number than any that it is
  /// given there, or it could be overwritten before it is copied.
  std::vector<int> further;
  /// Gives the child its own process group, so that Ctrl-C at the terminal does not reach it and its
  /// descendants can be killed with it.
  bool has_own_group = false;
};

/// Starts a program without a shell. `arguments` must begin with argv[0]. Throws Error on failure.
pid_t spawn(const std::string& program, std::vector<std::string> arguments, const SpawnOptions& options);

/// Waits for the child to exit, and returns its `waitpid` status.
int wait_for_exit(pid_t child);

}  // namespace ragno
