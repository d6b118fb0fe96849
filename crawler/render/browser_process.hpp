#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include <sys/types.h>

#include "base/descriptor.hpp"
#include "base/temporary_folder.hpp"
#include "crawler/extract/child_process.hpp"

namespace ragno {

/// Returns the path of `name`, or of the first known browser on PATH if it is empty.
std::optional<std::string> find_browser(const std::string& name);

/// A headless Chromium that has no network of its own, and speaks the DevTools protocol on a socket. A guard
/// process ends any part of it that outgrows `limits::kMaxBrowserProcessMemory`, and all of it if this
/// process is killed. REQUIRES: the program's `main` calls `become_browser_guard_if_asked`.
class BrowserProcess {
 public:
  /// Throws Error if it cannot be started.
  BrowserProcess(const std::string& program, bool has_sandbox);
  BrowserProcess(const BrowserProcess&) = delete;
  BrowserProcess& operator=(const BrowserProcess&) = delete;
  ~BrowserProcess();

  int socket() const { return socket_.get(); }

  /// Returns the start of what it has written to stderr.
  std::string error_output() const;

 private:
  TemporaryFolder profile_;
  Descriptor errors_;
  Descriptor socket_;
  pid_t pid_ = 0;
  std::unique_ptr<ChildProcess> guard_;
};

/// If these are a guard's arguments, it serves as one and never returns.
void become_browser_guard_if_asked(std::span<char* const> arguments);

}  // namespace ragno
