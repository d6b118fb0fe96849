#include "crawler/frontier/host_scheduler.hpp"

#include <algorithm>

namespace ragno {

namespace {

/// This keeps the browser busy, and leaves the rest of the host's pages in the frontier's order.
constexpr int kMaxRendersPerHost = 8;

Instant first_due(const auto& waiting) { return waiting.empty() ? Instant::max() : waiting.begin()->first; }

}  // namespace

HostScheduler::HostScheduler(Frontier& frontier, HostTable& hosts, PageBudget& budget, Clock clock)
    : frontier_(frontier), hosts_(hosts), budget_(budget), clock_(std::move(clock)) {
  frontier_.watch([this](HostId id) { on_work(id); });
}

void HostScheduler::on_work(HostId id) {
  if (Host* host = hosts_.admit(id, now())) return schedule(*host);
  first_waiting_host_ = std::min(id, first_waiting_host_.value_or(id));
}

bool HostScheduler::takes_pages_of(const Host& host) const {
  return uses_frontier_ && host.renders < kMaxRendersPerHost;
}

void HostScheduler::admit_waiting_hosts() {
  while (first_waiting_host_ && (first_waiting_host_ = frontier_.first_host_from(*first_waiting_host_))) {
    Host* host = hosts_.admit(*first_waiting_host_, now());
    if (host == nullptr) return;
    schedule(*host);
    first_waiting_host_ = HostId{static_cast<std::int64_t>(host->id) + 1};
  }
}

void HostScheduler::schedule(Host& host) {
  if (host.is_deferred || host.is_in_preflight_step) return;
  const Instant moment = now();
  std::optional<Instant> due = host.failure ? moment : host.server.throttle.next_start();
  if (!due) return set_next_fetch(host, due);
  due = std::max(*due,
                 std::min(host.next_fetch_at.value_or(moment), moment));  // Overdue hosts keep their place.
  if (due == host.next_fetch_at) return;

  const bool revisits_only = budget_.is_spent();
  if (revisits_only) over_budget_.insert(host.id);
  if (host.preflight) {
    due = std::max(*due, host.preflight->not_before());
  } else if (!takes_pages_of(host) || !frontier_.has_work(host.id, revisits_only)) {
    const Instant waiting = std::min(first_due(host.retries), first_due(host.side_requests));
    due = waiting == Instant::max() ? std::nullopt : std::optional(std::max(*due, waiting));
  }
  if (due && !host.failure && host.server.throttle.exceeds_max_wait(moment)) hosts_.defer(host);
  set_next_fetch(host, host.is_deferred ? std::nullopt : due);
}

void HostScheduler::set_next_fetch(Host& host, std::optional<Instant> time) {
  if (host.next_fetch_at) {
    in_turn_.erase({*host.next_fetch_at, host.id});
    awaiting_turn_.erase({*host.next_fetch_at, host.id});
  }
  host.next_fetch_at = time;
  if (time) (host.pages_in_turn > 0 ? in_turn_ : awaiting_turn_).emplace(std::pair(*time, host.id), &host);
}

std::optional<Instant> HostScheduler::next_due() const {
  std::optional<Instant> due;
  for (const ReadyQueue* queue : {&in_turn_, &awaiting_turn_}) {
    if (!queue->empty()) due = std::min(due.value_or(Instant::max()), queue->begin()->first.first);
  }
  return due;
}

Host* HostScheduler::take_due() {
  Host* host = take_due_from(in_turn_);
  return host != nullptr ? host : take_due_from(awaiting_turn_);
}

Host* HostScheduler::take_due_from(ReadyQueue& queue) {
  const Instant moment = now();
  while (!queue.empty() && queue.begin()->first.first <= moment) {
    Host& host = *queue.begin()->second;
    set_next_fetch(host, std::nullopt);
    // The server's other origin may have used the throttle since this one was scheduled.
    const auto start = host.server.throttle.next_start();
    if (host.failure || (start && *start <= moment)) return &host;
    schedule(host);
  }
  return nullptr;
}

std::optional<FetchTask> HostScheduler::take_task(Host& host) {
  if (!host.retries.empty() && host.retries.begin()->first <= now())
    return std::move(host.retries.extract(host.retries.begin()).mapped());
  if (!takes_pages_of(host)) return std::nullopt;
  auto task = frontier_.take(host.id, budget_.is_spent());
  if (!task) return std::nullopt;
  budget_.reserve(*task);
  host.pages_in_turn = (host.pages_in_turn + 1) % kPagesPerTurn;
  return task;
}

void HostScheduler::finish(const FetchTask& task) {
  budget_.release(task);
  if (over_budget_.empty() || budget_.is_spent()) return;
  for (const HostId id : std::exchange(over_budget_, {})) on_work(id);
}

}  // namespace ragno
