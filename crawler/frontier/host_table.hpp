#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "base/strings.hpp"
#include "crawler/fetch/fetcher.hpp"
#include "crawler/fetch/site_folder.hpp"
#include "crawler/frontier/fetch_task.hpp"
#include "crawler/frontier/host_preflight.hpp"
#include "crawler/policy/host_throttle.hpp"
#include "schema/database.hpp"

namespace ragno {

struct Host;

/// The unit of politeness: a host name and a port. The http and https origins of a site share one.
struct Server {
  HostThrottle throttle;
  std::vector<Host*> hosts;
};

/// A request that is not for a URL of the frontier, such as one for a page's script.
struct SideRequest {
  Request request;
  Fetcher::OnResponse done;
  int failures = 0;
};

/// What the crawler keeps in memory about an origin that it has work for.
struct Host {
  HostId id;
  Url root;
  Server& server;

  std::optional<Timestamp> robots_fetched_at;
  RobotsRules robots;
  Soft404Detector soft_404;
  std::unique_ptr<HostPreflight> preflight;
  bool is_in_preflight_step = false;  ///< A request of the preflight, or its parse, is in flight.
  bool has_offered_sitemaps = false;
  std::optional<Url> last_good;  ///< It is fetched again to tell a broken part of the site from an outage.

  Problem failure;  ///< The preflight failed, so the host's URLs fail in the same way without a request.
  Problem unknown_rules;  ///< The same, except for the seeds.
  Problem wait_reason;
  bool is_deferred = false;  ///< Its URLs stay queued for the next crawl.

  std::multimap<Instant, FetchTask> retries;
  std::multimap<Instant, SideRequest> side_requests;  ///< Those that are due go before any page.
  int renders = 0;  ///< How many of its pages are in the browser, or wait for it.
  /// The last document that was rendered, as the server sent it. All its routes share it.
  std::optional<std::pair<Url, Response>> shell;
  std::optional<Instant> next_fetch_at;  ///< Its key in the scheduler's ready queue.
  int pages_in_turn = 0;                 ///< How many pages it has been asked for in its current turn.
  int in_flight = 0;                     ///< Counts requests and parses.

  /// Whether robots.txt must be fetched before any page.
  bool needs_preflight() const;
};

/// Returns why a deferred host cannot be asked.
Problem deferral_of(const Host& host);

/// A bounded cache of the hosts in the database, with their robots.txt rules and their throttles.
/// REQUIRES: a write transaction is open in `apply_preflight` and `on_response`.
class HostTable {
 public:
  /// A preflight from before `trusted_from` is done again. Deferred hosts do not count towards `capacity`.
  HostTable(Database& db, const PolitenessOptions& politeness, Timestamp trusted_from, std::size_t capacity,
            std::span<const SiteFolder> folders = {})
      : db_(db), politeness_(politeness), trusted_from_(trusted_from), room_(capacity), folders_(folders) {}

  /// Returns the host, or null if it is not loaded and the table is full. It lasts until `evict_idle` evicts
  /// it.
  Host* admit(HostId id, Instant now);
  /// Evicts the hosts that are neither scheduled nor waiting for a response.
  void evict_idle(Instant now);
  /// Leaves the host for the next crawl, and frees its place.
  void defer(Host& host);
  std::vector<const Host*> deferred() const;

  /// Applies what the host's preflight has found so far. If the preflight is over, stores that and ends it.
  void apply_preflight(Host& host);
  /// Feeds a response to the host's throttle, and stores a pause that must outlast this crawl.
  void on_response(Host& host, Instant started, Instant now, const Response& response, bool is_retry);

 private:
  Host& load(HostId id, Instant now);
  HostPlace place_of(const Url& root) const;

  Database& db_;
  PolitenessOptions politeness_;
  Timestamp trusted_from_;
  std::size_t room_;
  std::span<const SiteFolder> folders_;
  StringMap<Server> servers_;  ///< A server outlasts its hosts for as long as its throttle matters.
  std::unordered_map<HostId, Problem> evicted_failures_;
  std::unordered_map<HostId, Host> hosts_;
};

}  // namespace ragno
