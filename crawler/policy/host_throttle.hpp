#pragma once

#include <cstdint>
#include <optional>

#include "base/time.hpp"
#include "crawler/http/http.hpp"
#include "crawler/options.hpp"

namespace ragno {

/// Returns the wait before a retry: exponential backoff, with jitter to keep retries from bunching.
Duration backoff_delay(int failures);

/// Where a host is. One on loopback gets no delay unless the user asks for one, and a folder never does.
enum class HostPlace : std::uint8_t { remote, loopback, folder };

/// Adaptive rate limiting for one server: decides when its next request may start. It never goes faster than
/// the user and the site allow. It slows down while the server's latency rises, or the server fails or asks
/// for a pause.
class HostThrottle {
 public:
  HostThrottle(const PolitenessOptions& options, HostPlace place);

  /// A site that asks for a delay gets one request at a time.
  void obey_crawl_delay(Duration delay);
  void pause_until(Instant time) { paused_until_ = std::max(paused_until_, time); }

  /// Returns when the next request may start, or `std::nullopt` while all permitted requests are in flight.
  std::optional<Instant> next_start() const;

  void on_start(Instant now);
  /// A failed retry is blamed on the page and does not slow the host down, unless its status is 429.
  void on_finish(Instant started, Instant now, const Response& response, bool is_retry);

  /// Whether so many pages have failed in a row that the server itself seems to be down.
  bool suspects_outage() const;

  /// Returns whether the current pause, or the total wait since the last progress, exceeds
  /// `limits::kMaxHostWait`.
  bool exceeds_max_wait(Instant now) const;

  /// Returns whether the throttle can be discarded, because a new one would be just as polite.
  bool can_be_evicted(Instant now) const;

 private:
  Duration request_interval() const;
  void adapt_to(Duration latency);
  void adapt_gap_to(const Response& response);
  void pause_for(Duration wait, Instant now);

  HostPlace place_;
  bool is_adaptive_;
  Duration delay_;
  Duration crawl_delay_{};
  double max_in_flight_;
  double window_;
  int in_flight_ = 0;

  // Exponential moving averages of the latency, in milliseconds.
  double recent_latency_ = 0;
  double baseline_latency_ = 0;

  int consecutive_failures_ = 0;
  Duration penalty_{};
  SteadyClock::duration wait_since_progress_{};
  std::optional<Instant> last_start_;
  Instant last_finish_;
  Instant last_slowdown_;
  Instant paused_until_;
};

}  // namespace ragno
