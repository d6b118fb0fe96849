#include "crawler/extract/child_process.hpp"

#include <array>
#include <csignal>

#include <fcntl.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "base/error.hpp"
#include "base/handle.hpp"

namespace ragno {

ChildProcess::ChildProcess(std::vector<std::string> command, std::optional<int> input) {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw Error("cannot start {}: {}", command.front(), last_system_error());
  }
  socket_ = Descriptor(ends[0]);
  const Descriptor theirs(ends[1]);
  constexpr int kBufferBytes = 1 << 20;  // Most documents then cross in one go.
  for (const int end : ends) ::setsockopt(end, SOL_SOCKET, SO_SNDBUF, &kBufferBytes, sizeof kBufferBytes);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const Handle<posix_spawn_file_actions_t, posix_spawn_file_actions_destroy> actions_owner(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.value_or(theirs.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, theirs.get(), STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);

  // A process group of its own keeps the terminal's Ctrl-C from it, and lets its children be killed too.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  const Handle<posix_spawnattr_t, posix_spawnattr_destroy> attributes_owner(&attributes);
  if (!input) posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  errno = ::posix_spawnp(&pid_, arguments.front(), &actions, &attributes, arguments.data(), environ);
  if (errno != 0) throw Error("cannot start {}: {}", command.front(), last_system_error());
}

ChildProcess::~ChildProcess() { end(); }

std::string ChildProcess::read_up_to(std::size_t limit) const {
  std::string output;
  std::array<char, 65536> buffer{};
  while (output.size() < limit) {
    const ssize_t count = ::read(socket(), buffer.data(), std::min(buffer.size(), limit - output.size()));
    if (count == 0 || (count < 0 && errno != EINTR)) break;
    output.append(buffer.data(), std::max<ssize_t>(count, 0));
  }
  return output;
}

int ChildProcess::end() {
  int status = 0;
  if (pid_ == 0) return status;
  if (::kill(-pid_, SIGKILL) != 0) ::kill(pid_, SIGKILL);
  while (::waitpid(pid_, &status, 0) < 0 && errno == EINTR) {
  }
  pid_ = 0;
  return status;
}

}  // namespace ragno
