#include "crawler/frontier/host_table.hpp"

#include <algorithm>

#include "base/expects.hpp"
#include "crawler/fetch/folder_fetcher.hpp"
#include "crawler/limits.hpp"
#include "crawler/policy/ip_address.hpp"

namespace ragno {
namespace {

/// Applies a robots.txt to the host. A very long Crawl-delay is not given to the throttle: `on_response`
/// stores it as a pause after each request, so that the crawl can end and the next one still obeys it.
void obey(Host& host, RobotsRules robots) {
  host.robots = std::move(robots);
  const Duration delay = host.robots.crawl_delay();
  host.server.throttle.obey_crawl_delay(delay > limits::kMaxCrawlDelay ? Duration(1) : delay);
}

void pause_host(Host& host, Instant now, Duration length) {
  host.server.throttle.pause_until(now + length);
  host.wait_reason = Problem("it asked for a pause until " + format_timestamp(ragno::now() + length));
}

}  // namespace

Problem deferral_of(const Host& host) {
  return Problem(reason::kTimeout, "its host is left for the next crawl: " + host.wait_reason.text());
}

bool Host::needs_preflight() const {
  return !failure && (!robots_fetched_at || now() - *robots_fetched_at >= limits::kRobotsLifetime);
}

Host* HostTable::admit(HostId id, Instant now) {
  if (const auto known = hosts_.find(id); known != hosts_.end()) return &known->second;
  if (room_ == 0) return nullptr;
  --room_;
  return &load(id, now);
}

void HostTable::defer(Host& host) {
  host.is_deferred = true;
  ++room_;
  for (auto& [due, waiting] : std::exchange(host.side_requests, {}))
    waiting.done({.problem = deferral_of(host)});
}

std::vector<const Host*> HostTable::deferred() const {
  std::vector<const Host*> found;
  for (const auto& [id, host] : hosts_) {
    if (host.is_deferred) found.push_back(&host);
  }
  return found;
}

void HostTable::evict_idle(Instant now) {
  for (auto entry = hosts_.begin(); entry != hosts_.end();) {
    Host& host = entry->second;
    // While the server's other origin has requests in flight, a host may have work and not be scheduled.
    const auto is_busy = [](const Host* it) { return it->in_flight > 0; };
    if (host.next_fetch_at || host.is_deferred || std::ranges::any_of(host.server.hosts, is_busy)) {
      ++entry;
      continue;
    }
    if (host.failure) evicted_failures_.emplace(host.id, host.failure);
    std::erase(host.server.hosts, &host);
    entry = hosts_.erase(entry);
    ++room_;
  }
  std::erase_if(servers_, [now](const auto& entry) {
    return entry.second.hosts.empty() && entry.second.throttle.can_be_evicted(now);
  });
}

HostPlace HostTable::place_of(const Url& root) const {
  if (folder_for(root, folders_) != nullptr) return HostPlace::folder;
  const auto address = IpAddress::of_host(root.host());
  return address && address->is_loopback() ? HostPlace::loopback : HostPlace::remote;
}

Host& HostTable::load(HostId id, Instant now) {
  using Fingerprint = std::optional<std::uint64_t>;
  const auto [origin, robots, soft404_text, soft404_title, robots_fetched_at, not_before] =
      db_.row<std::string, std::string, Fingerprint, Fingerprint, Timestamp, Timestamp>(
             R"(SELECT origin, robots, soft404_text, soft404_title, robots_fetched_at, not_before
                FROM host WHERE id = ?)",
             id)
          .value();
  const Url root = Url::parse(origin).value();
  const HostThrottle throttle(politeness_, place_of(root));
  Server& server = servers_.emplace(root.authority(), Server{throttle, {}}).first->second;
  Host& host = hosts_.emplace(id, Host{id, root, server}).first->second;
  server.hosts.push_back(&host);

  if (auto evicted = evicted_failures_.extract(id)) host.failure = std::move(evicted.mapped());
  const Timestamp time = ragno::now();
  if (robots_fetched_at >= trusted_from_ && time - robots_fetched_at < limits::kRobotsLifetime) {
    host.robots_fetched_at = robots_fetched_at;
    host.soft_404 = {soft404_text, soft404_title};
    obey(host, RobotsRules(robots));
  }
  if (not_before > time) pause_host(host, now, not_before - time);
  return host;
}

void HostTable::apply_preflight(Host& host) {
  expects(db_.in_write_transaction());
  obey(host, host.preflight->robots);
  if (!host.preflight->is_over()) return;
  const std::unique_ptr<HostPreflight> outcome = std::move(host.preflight);
  host.failure = outcome->failure;
  if (host.failure) return;
  host.robots_fetched_at = now();
  host.unknown_rules = outcome->unknown_rules;
  if (host.unknown_rules) return;
  host.soft_404 = outcome->soft_404;
  db_.run(
      "UPDATE host SET robots = ?, soft404_text = ?, soft404_title = ?, robots_fetched_at = ? WHERE id = ?",
      Blob{outcome->robots_text}, host.soft_404.text, host.soft_404.title, host.robots_fetched_at, host.id);
}

void HostTable::on_response(Host& host, Instant started, Instant now, const Response& response,
                            bool is_retry) {
  host.server.throttle.on_finish(started, now, response, is_retry);
  std::optional<Duration> pause;
  if (response.shows_overload()) {
    host.wait_reason = response.failure();
    pause = response.retry_after();
  }
  const Duration delay = host.robots.crawl_delay();
  if (delay > limits::kMaxCrawlDelay && delay > pause && place_of(host.root) != HostPlace::folder)
    pause = delay;
  if (!pause) return;
  expects(db_.in_write_transaction());
  pause_host(host, now, *pause);
  db_.run("UPDATE host SET not_before = max(coalesce(not_before, 0), ?) WHERE id = ?", ragno::now() + *pause,
          host.id);
}

}  // namespace ragno
