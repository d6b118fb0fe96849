#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sys/types.h>

#include "base/descriptor.hpp"

namespace ragno {

/// A program whose standard input and output are a socket to this process. No shell is involved.
/// Destroying the object kills it.
class ChildProcess {
 public:
  /// With `input` it is a filter: it reads that descriptor instead, and stays in this process's group.
  /// Throws Error if it cannot start.
  explicit ChildProcess(const std::vector<std::string>& command, std::optional<int> input = std::nullopt);
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;
  ~ChildProcess();

  int socket() const { return socket_.get(); }

  /// Its output until it ends, or until there are `limit` bytes.
  std::string read_up_to(std::size_t limit) const;

  /// Kills it, if it still runs, and returns its status as `waitpid` gives it.
  int end();

 private:
  Descriptor socket_;
  pid_t pid_ = 0;
};

}  // namespace ragno
