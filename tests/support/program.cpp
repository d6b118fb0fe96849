#include "tests/support/program.hpp"

#include <algorithm>
#include <csignal>

#include <fcntl.h>
#include <gmock/gmock.h>
#include <sys/wait.h>

#include "base/descriptor.hpp"
#include "base/error.hpp"
#include "base/spawn.hpp"
#include "base/strings.hpp"
#include "tests/support/files.hpp"
#include "tests/support/http_client.hpp"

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

void expect_exit(const Outcome& outcome, int status, const std::string& message) {
  EXPECT_EQ(outcome.status, status) << outcome.err;
  EXPECT_THAT(outcome.err, testing::HasSubstr(message));
}

int wait_for_port(const Process& server) {
  if (!eventually([&] { return contains(server.output(), '\n'); }))
    throw Error("the server did not start: {}", server.errors());
  const std::string output = server.output();
  return std::stoi(output.substr(output.rfind(':') + 1));
}

void make_certificate(const std::string& key, const std::string& certificate, const std::string& names) {
  const Outcome outcome =
      run({"openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=test", "-addext",
           "subjectAltName=" + names, "-keyout", key, "-out", certificate});
  if (outcome.status != 0) throw Error("openssl failed: {}", outcome.err);
}

}  // namespace ragno::test
