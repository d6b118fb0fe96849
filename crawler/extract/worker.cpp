#include "crawler/extract/worker.hpp"

#include <csignal>
#include <cstdlib>

#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>

#include "base/memory.hpp"
#include "crawler/extract/gumbo_tree.hpp"
#include "crawler/extract/wire.hpp"
#include "crawler/limits.hpp"

namespace ragno {
namespace {

constexpr std::string_view kWorkerArgument = "--be-a-parse-worker";

/// A compressed page is assumed to expand to five times its size.
std::chrono::seconds parse_time_limit(const ParseRequest& request) {
  const std::size_t size = request.body.size() * (request.headers.get("Content-Encoding").empty() ? 1 : 5);
  return std::chrono::ceil<std::chrono::seconds>(limits::kMaxParseTime) +
         std::chrono::seconds(std::min(size, request.max_size) / kMegabyte);
}

/// Limits CPU time, so that a busy machine does not fail good pages. At the limit, SIGPROF kills the process.
void limit_processor_time(std::chrono::seconds time) {
  const itimerval timer{.it_value = {.tv_sec = time.count()}};
  ::setitimer(ITIMER_PROF, &timer, nullptr);
}

void limit_resources() {
  const rlimit no_core_files{0, 0};
  ::setrlimit(RLIMIT_CORE, &no_core_files);
#if !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)  // They reserve terabytes.
  // The limit covers the arena, and as much again for everything else. pdftotext inherits it.
  const rlimit memory{2 * limits::kMaxParseMemory, 2 * limits::kMaxParseMemory};
  ::setrlimit(RLIMIT_DATA, &memory);
#endif
}

void serve() {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  ::prctl(PR_SET_NAME, "ragno-worker");
  limit_resources();
  tune_allocator_for_documents();
  auto coder = std::make_unique<PageCoder>();
  while (auto request = receive_request(STDIN_FILENO)) {
    if (!request->dictionary.empty()) coder = std::make_unique<PageCoder>(std::move(request->dictionary));
    limit_processor_time(parse_time_limit(*request));
    ParseResult parsed = parse_body(std::move(*request), *coder);
    if (!send(STDOUT_FILENO, parsed)) return;
  }
}

std::string describe_exit(int status, bool is_overdue) {
  if (is_overdue || (WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF)) return "it takes too long to parse";
  if (WIFEXITED(status) && WEXITSTATUS(status) == GumboTree::kOutOfMemoryStatus) {
    return "it needs more than " + format_size(limits::kMaxParseMemory) + " to parse";
  }
  return "it crashes the parser";
}

}  // namespace

void become_worker_if_asked(std::span<char* const> arguments) {
  if (arguments.size() != 2 || arguments[1] != kWorkerArgument) return;
  try {
    serve();
  } catch (const std::bad_alloc&) {
    std::_Exit(GumboTree::kOutOfMemoryStatus);
  }
  std::_Exit(0);
}

ParseResult Worker::parse(ParseRequest request, const PageCoder& coder) {
  {
    const std::scoped_lock lock(mutex_);
    if (abandoned_) return {.problem = Problem(reason::kUnreadable, "the crawl has stopped")};
    if (!process_) {
      process_ = std::make_unique<ChildProcess>(
          std::vector<std::string>{"/proc/self/exe", std::string(kWorkerArgument)});
      dictionary_id_ = 0;
    }
  }
  if (std::exchange(dictionary_id_, coder.id()) != coder.id()) request.dictionary = coder.dictionary();
  // The wall clock catches what uses no processor time of the worker's own, such as pdftotext.
  const Instant deadline = SteadyClock::now() + 4 * parse_time_limit(request);
  if (send(process_->socket(), request, deadline)) {
    request = {};
    if (auto parsed = receive_result(process_->socket(), deadline)) return std::move(*parsed);
  }
  const std::scoped_lock lock(mutex_);
  const int status = std::exchange(process_, nullptr)->end();
  return {.problem = Problem(reason::kUnreadable, describe_exit(status, SteadyClock::now() > deadline))};
}

void Worker::abandon() {
  const std::scoped_lock lock(mutex_);
  abandoned_ = true;
  if (process_) ::shutdown(process_->socket(), SHUT_RDWR);
}

}  // namespace ragno
