#include "cli/schedule/child_command.hpp"

#include <array>
#include <csignal>

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include "base/descriptor.hpp"
#include "base/error.hpp"
#include "base/handle.hpp"
#include "base/interrupt.hpp"
#include "base/strings.hpp"

namespace ragno {
namespace {

constexpr std::string_view kChildName = "ragno-job";
constexpr int kNiceness = 10;
constexpr std::string_view kErrorPrefix = "ragno: ";

pid_t spawn(std::vector<std::string> arguments, int errors) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const Handle<posix_spawn_file_actions_t, posix_spawn_file_actions_destroy> actions_owner(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&actions, STDERR_FILENO + 1);  // The server's sockets.
  // In a group of its own, it gets a Ctrl-C once, from here.
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  const Handle<posix_spawnattr_t, posix_spawnattr_destroy> attributes_owner(&attributes);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);

  arguments.insert(arguments.begin(), std::string(kChildName));
  std::vector<char*> words(arguments.size() + 1);
  std::ranges::transform(arguments, words.begin(), [](std::string& word) { return word.data(); });
  pid_t child = 0;
  errno = ::posix_spawn(&child, "/proc/self/exe", &actions, &attributes, words.data(), environ);
  if (errno != 0) throw Error("cannot start ragno: {}", last_system_error());
  ::setpriority(PRIO_PROCESS, child, kNiceness);
  return child;
}

}  // namespace

void follow_parent_if_child(std::string_view program_name) {
  if (program_name != kChildName) return;
  ::prctl(PR_SET_PDEATHSIG, SIGTERM);
  ::prctl(PR_SET_NAME, kChildName.data());
}

void run_child_command(std::vector<std::string> arguments, const std::function<void(const std::string&)>& log,
                       const std::function<bool()>& should_stop) {
  if (should_stop()) throw Interrupted();
  std::array<int, 2> ends{};
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw Error("cannot start ragno: {}", last_system_error());
  const Descriptor errors(ends[0]);
  const pid_t child = spawn(std::move(arguments), Descriptor(ends[1]).get());

  std::string unread;
  std::string last_line;
  bool was_stopped = false;
  for (std::array<char, 4096> buffer{};;) {
    if (should_stop() && !std::exchange(was_stopped, true)) ::kill(child, SIGTERM);
    pollfd waited{errors.get(), POLLIN, 0};
    if (::poll(&waited, 1, 100) <= 0) continue;
    const ssize_t count = ::read(errors.get(), buffer.data(), buffer.size());
    if (count <= 0) break;
    unread.append(buffer.data(), count);
    for (std::size_t end = unread.find('\n'); end != kNotFound; end = unread.find('\n')) {
      last_line = unread.substr(0, end);
      unread.erase(0, end + 1);
      log("  " + last_line);
    }
  }
  int status = 0;
  while (::waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  if (status == 0) return;
  if (was_stopped || should_stop()) throw Interrupted();
  if (WIFSIGNALED(status)) throw Error("it was killed by signal {}", WTERMSIG(status));
  throw Error("{}", last_line.substr(last_line.starts_with(kErrorPrefix) ? kErrorPrefix.size() : 0));
}

}  // namespace ragno
