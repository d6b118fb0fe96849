#include "crawler/render/browser_process.hpp"

#include <array>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <thread>
#include <vector>

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/error.hpp"
#include "base/memory_file.hpp"
#include "base/spawn.hpp"
#include "base/strings.hpp"
#include "crawler/limits.hpp"

namespace ragno {
namespace {

constexpr std::string_view kGuardArgument = "--browser-guard";

std::vector<std::string> browser_command(const std::string& program, const std::string& profile,
                                         bool has_sandbox) {
  std::vector<std::string> command{
      program, "--headless", "--remote-debugging-pipe", "--user-data-dir=" + profile,
      // Interception misses preconnects, speculation rules, WebSockets and WebRTC. These flags leave them
      // nowhere to go.
      "--host-resolver-rules=MAP * ~NOTFOUND", "--proxy-server=http://ragno.invalid",
      "--proxy-bypass-list=<-loopback>", "--force-webrtc-ip-handling-policy=disable_non_proxied_udp",
      "--webrtc-ip-handling-policy=disable_non_proxied_udp", "--disable-quic", "--no-first-run",
      "--disable-background-networking", "--disable-component-update", "--disable-sync",
      "--disable-extensions", "--disable-breakpad", "--disable-dev-shm-usage", "--mute-audio",
      "--block-new-web-contents", "--no-startup-window",
      // Nothing need be drawn, and a tab keeps one process and one frame from page to page.
      "--disable-gpu", "--disable-software-rasterizer", "--blink-settings=imagesEnabled=false",
      "--disable-remote-fonts",
      ("--disable-features=BackForwardCache,RenderDocument,ProactivelySwapBrowsingInstance,Translate,"
       "SpareRendererForSitePerProcess,MediaRouter,WebRtcHideLocalIpsWithMdns,PaintHolding"),
      "--disable-background-timer-throttling", "--disable-renderer-backgrounding",
      "--disable-backgrounding-occluded-windows", "--disable-ipc-flooding-protection",
      "--window-size=1280,1024"};
  if (!has_sandbox) command.emplace_back("--no-sandbox");
  return command;
}

/// Kills each process of the group whose own memory is past the limit.
void limit_memory(pid_t group) {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/proc", ignored)) {
    const auto pid = to_number<pid_t>(entry.path().filename().native());
    if (!pid || ::getpgid(*pid) != group) continue;
    std::size_t mapped = 0;
    std::size_t resident = 0;
    std::size_t shared = 0;
    std::ifstream(entry.path() / "statm") >> mapped >> resident >> shared;
    if ((resident - shared) * ::getpagesize() > limits::kMaxBrowserProcessMemory) ::kill(*pid, SIGKILL);
  }
}

/// Removes the folder until it stays away, since the browser's processes may still write while they die.
void remove_profile(const std::string& folder) {
  std::error_code error;
  for (int attempt = 0; attempt < 20 && std::filesystem::remove_all(folder, error) > 0; ++attempt)
    std::this_thread::sleep_for(Duration(error ? 20 : 5));
}

}  // namespace

std::optional<std::string> find_browser(const std::string& name) {
  const auto is_program = [](const std::string& path) {
    return ::access(path.c_str(), X_OK) == 0 && !std::filesystem::is_directory(path);
  };
  if (contains(name, '/'))
    return is_program(name) ? std::optional(std::filesystem::absolute(name).string()) : std::nullopt;
  const char* folders = std::getenv("PATH");
  for (const std::string_view candidate :
       name.empty() ? split("chromium-headless-shell chrome-headless-shell chromium chromium-browser "
                            "google-chrome-stable google-chrome")
                    : std::vector<std::string_view>{name}) {
    for (const std::string_view folder : split(folders == nullptr ? "" : folders, ":")) {
      if (std::string path = fmt::format("{}/{}", folder, candidate); is_program(path)) return path;
    }
  }
  return std::nullopt;
}

BrowserProcess::BrowserProcess(const std::string& program, bool has_sandbox) : errors_(file_in_memory("")) {
  std::array<int, 2> ends{};
  if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw Error("cannot start {}: {}", program, last_system_error());
  socket_ = Descriptor(ends[0]);
  // Chromium reads descriptor 3 and writes descriptor 4.
  const Descriptor its_end(::fcntl(Descriptor(ends[1]).get(), F_DUPFD_CLOEXEC, 5));
  ::fcntl(socket_.get(), F_SETFL, O_NONBLOCK);
  pid_ = spawn(program, browser_command(program, profile_.path(), has_sandbox),
               {.errors = errors_.get(), .further = {its_end.get(), its_end.get()}, .has_own_group = true});
  guard_ = std::make_unique<ChildProcess>(std::vector<std::string>{
      "/proc/self/exe", std::string(kGuardArgument), std::to_string(pid_), profile_.path()});
}

BrowserProcess::~BrowserProcess() {
  ::kill(-pid_, SIGKILL);
  guard_.reset();
  wait_for_exit(pid_);
  remove_profile(profile_.path());
}

std::string BrowserProcess::error_output() const {
  std::string text(4000, '\0');
  text.resize(std::max<ssize_t>(0, ::pread(errors_.get(), text.data(), text.size(), 0)));
  return text;
}

void become_browser_guard_if_asked(std::span<char* const> arguments) {
  if (arguments.size() != 4 || arguments[1] != kGuardArgument) return;
  const pid_t group = to_number<pid_t>(arguments[2]).value_or(0);
  const std::filesystem::path profile = arguments[3];
  if (group <= 1 || !profile.filename().native().starts_with("ragno-")) std::_Exit(2);
  // The socket becomes readable when the crawler has died.
  for (pollfd crawler{STDIN_FILENO, POLLIN, 0}; ::poll(&crawler, 1, 250) <= 0;) limit_memory(group);
  ::kill(-group, SIGKILL);
  remove_profile(profile);
  std::_Exit(0);
}

}  // namespace ragno
