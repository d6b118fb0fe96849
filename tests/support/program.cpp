#include "tests/support/program.hpp"

#include <algorithm>
#include <csignal>

#include <fcntl.h>
#include <sys/wait.h>

#include "base/descriptor.hpp"
#include "base/spawn.hpp"
#include "tests/support/files.hpp"

namespace ragno::test {

Process::Process(std::vector<std::string> command) : out_(new_path()), err_(new_path()) {
  std::ranges::replace(command, std::string("ragno"), std::string(RAGNO_PROGRAM));
  const auto created = [](const std::string& path) {
    return Descriptor(::open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
  };
  pid_ = spawn(command.front(), command, {.output = created(out_).get(), .errors = created(err_).get()});
}

Process::~Process() {
  if (pid_ == 0) return;
  signal(SIGKILL);
  wait_for_exit(pid_);
}

void Process::signal(int number) const { ::kill(pid_, number); }

std::string Process::output() const { return contents_of(out_); }

std::string Process::errors() const { return contents_of(err_); }

Outcome Process::wait() {
  const int status = wait_for_exit(std::exchange(pid_, 0));
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), contents_of(out_),
          contents_of(err_)};
}

}  // namespace ragno::test
