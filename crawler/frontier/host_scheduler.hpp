#pragma once

#include <functional>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "crawler/frontier/frontier.hpp"
#include "crawler/frontier/host_table.hpp"
#include "crawler/frontier/page_budget.hpp"

namespace ragno {

/// Decides which host is asked next, and for what, as the back queues of Mercator do (Heydon and Najork,
/// 1999). A host is in the ready queue under the first moment at which it has work and its throttle allows a
/// request.
///
/// If more hosts are due than the crawler can serve, each keeps its turn for several pages, as a queue of
/// Heritrix does. Its connection is then used again, which saves most of the handshakes.
class HostScheduler {
 public:
  static constexpr int kPagesPerTurn = 32;
  using Clock = std::function<Instant()>;

  /// It watches the frontier from now on, so it must outlive the frontier's use.
  HostScheduler(Frontier& frontier, HostTable& hosts, PageBudget& budget, Clock clock = SteadyClock::now);
  HostScheduler(const HostScheduler&) = delete;
  HostScheduler& operator=(const HostScheduler&) = delete;
  ~HostScheduler() = default;

  Instant now() const { return clock_(); }

  /// From now on, hosts are due only for their side requests.
  void leave_frontier_alone() { uses_frontier_ = false; }

  /// Whether some hosts may have work and no place in the host table yet.
  bool has_waiting_hosts() const { return first_waiting_host_.has_value(); }
  /// Schedules as many of those as the table has room for.
  void admit_waiting_hosts();

  /// Moves the host to its right place in the ready queue, or out of it. A host that has kept the crawl
  /// waiting for too long is deferred. This must be called after anything that changes the host or its
  /// throttle.
  void schedule(Host& host);
  /// Returns when the first host is due, or std::nullopt if the ready queue is empty.
  std::optional<Instant> next_due() const;
  /// Takes a host that may be asked now out of the ready queue. Returns null if there is none.
  Host* take_due();

  /// Returns a retry that is due, or else the host's most important URL within the page budget.
  std::optional<FetchTask> take_task(Host& host);
  void retry(Host& host, FetchTask task, Duration wait) {
    host.retries.emplace(now() + wait, std::move(task));
  }
  /// Ends a task whose outcome is stored. If it brought no page, its place in the page budget is free again.
  void finish(const FetchTask& task);

 private:
  using ReadyQueue = std::map<std::pair<Instant, HostId>, Host*>;

  void on_work(HostId id);
  Host* take_due_from(ReadyQueue& queue);
  bool takes_pages_of(const Host& host) const;
  void set_next_fetch(Host& host, std::optional<Instant> time);

  Frontier& frontier_;
  HostTable& hosts_;
  PageBudget& budget_;
  Clock clock_;
  bool uses_frontier_ = true;
  ReadyQueue in_turn_;  ///< The hosts whose turn has begun. They go first.
  ReadyQueue awaiting_turn_;
  std::set<HostId> over_budget_;  ///< Hosts whose new URLs wait for a place in the page budget.
  std::optional<HostId> first_waiting_host_ = HostId();
};

}  // namespace ragno
