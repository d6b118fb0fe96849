#include "crawler/store/loss_guard.hpp"

#include <algorithm>

#include <fmt/ranges.h>

#include "base/units.hpp"
#include "schema/url_text.hpp"

namespace ragno {

bool LossGuard::revisit_more(const HostForecast& forecast) {
  constexpr std::size_t kMinSample = 3;
  // The sample doubles in each round. A stride spreads it over the site, since neighbours are often deleted
  // together.
  const std::size_t wanted = std::max(kMinSample, forecast.lost_on_revisit);
  const std::size_t stride = std::max<std::size_t>(1, forecast.not_revisited.size() / wanted);
  std::size_t queued = 0;
  for (std::size_t i = 0; i < forecast.not_revisited.size() && queued < wanted; i += stride) {
    const UrlId page = forecast.not_revisited[i];
    if (!sampled_.insert(page)) return queued > 0;  // It was asked for, and has had no answer.
    store_.frontier.enqueue(page, Url::parse(url_text(store_.db, page)).value(),
                            {.importance = FrontierInfo::kRevisit});
    ++queued;
  }
  return queued > 0;
}

void LossGuard::hold(const std::string& origin, const HostForecast::Share& share) {
  std::vector<std::pair<std::string, std::size_t>> counts(share.causes.begin(), share.causes.end());
  std::ranges::stable_sort(counts, std::greater(), &decltype(counts)::value_type::second);
  std::vector<std::string> causes;
  for (const auto& [cause, pages] : counts) causes.push_back(format_count(pages) + ' ' + cause);
  losses_.push_back(
      {origin, share.pages, share.lost, fmt::format("{}", fmt::join(causes, ", ")), share.example, now()});
  // Its robots.txt and its soft 404 may be those of the outage.
  store_.db.run("UPDATE host SET robots_fetched_at = NULL WHERE origin = ?", origin);
  // The outage may also have hit the host's other URLs, such as sitemaps and redirects.
  store_.db.run(R"(UPDATE visit SET due_at = min(due_at, ?2)
                   WHERE url IN (SELECT id FROM url WHERE text >= ?1 || '/' AND text < ?1 || '0'))",
                origin, now());
}

bool LossGuard::resolve(bool may_crawl) {
  PendingChanges& pending = store_.recorder.pending();
  if (pending.empty()) return false;
  const auto is_held = [this](const std::string& origin) {
    return std::ranges::count(losses_, origin, &HeldLoss::origin) > 0;
  };
  bool is_sampling = false;
  std::set<std::string> in_doubt;
  for (const auto& [origin, host] : forecast_losses(store_.db, pending, store_.recorder.crawled())) {
    if (is_held(origin)) continue;
    const HostForecast::Share& share =
        host.graph.is_mostly_lost() && host.graph.lost >= host.results.lost ? host.graph : host.results;
    const bool is_mostly_lost = share.is_mostly_lost() || host.graph.is_mostly_lost();
    // Pages that are still queued may link to those that have lost their links.
    if (is_mostly_lost && (may_crawl || 2 * host.lost_on_revisit > share.pages)) {
      hold(origin, share.is_mostly_lost() ? share : host.graph);
    } else if (is_mostly_lost || (2 * host.lost_on_revisit > host.revisited && !host.not_revisited.empty())) {
      is_sampling = (may_crawl && revisit_more(host)) || is_sampling;
      in_doubt.insert(origin);
    }
  }
  if (is_sampling) return true;

  undecided_.merge(in_doubt);
  const std::size_t queued = store_.frontier.size();
  for (const auto& [url, origin] : pending.urls()) {
    const PendingChanges::Change change = pending.take(url);
    if (is_held(origin) || undecided_.contains(origin)) {
      store_.log(change.task.url.text(), "kept as stored, with all pages of its host");
    } else {
      store_.recorder.apply(change);
    }
    if (store_.batch.is_due()) store_.commit();
    store_.batch.open();
  }
  return store_.frontier.size() > queued;
}

void LossGuard::finish(bool is_complete) {
  resolve(false);
  if (is_complete || !losses_.empty()) replace_held_losses(store_.db, losses_);
}

}  // namespace ragno
