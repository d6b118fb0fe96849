#pragma once

#include <string>
#include <vector>

#include <sys/types.h>

namespace ragno::test {

struct Outcome {
  int status;  ///< The exit status, as a shell reports it.
  std::string out;
  std::string err;
};

/// A child process. "ragno" in the command stands for the built program. The destructor kills the process
/// unless `wait` has been called.
class Process {
 public:
  explicit Process(std::vector<std::string> command);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void signal(int number) const;
  /// These return what the process has written so far to stdout and stderr.
  std::string output() const;
  std::string errors() const;
  pid_t pid() const { return pid_; }
  Outcome wait();

 private:
  std::string out_;
  std::string err_;
  pid_t pid_ = 0;
};

inline Outcome run(std::vector<std::string> command) { return Process(std::move(command)).wait(); }

void expect_exit(const Outcome& outcome, int status, const std::string& message);

/// Waits for a server to print its address, and returns the port.
int wait_for_port(const Process& server);

/// Writes a key and a self-signed certificate for `names`.
void make_certificate(const std::string& key, const std::string& certificate,
                      const std::string& names = "IP:127.0.0.1");

}  // namespace ragno::test
