#include "crawler/frontier/frontier.hpp"

#include "base/expects.hpp"
#include "schema/url_state.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMaxCachedUrls = 100'000;

double min_importance(bool revisits_only) { return revisits_only ? FrontierInfo::kRevisit : 0; }
std::string describe_queueing(const FrontierInfo& info) {
  if (info.importance >= FrontierInfo::kRevisit) return " for a revisit";
  return info.depth ? fmt::format(" at depth {}", *info.depth) : "";
}

}  // namespace

void Frontier::resume() {
  db_.run("UPDATE frontier SET taken = 0 WHERE taken");
  size_ = db_.count("SELECT count(*) FROM frontier");
}

std::optional<HostId> Frontier::first_host_from(HostId lowest) {
  return db_.value<HostId>("SELECT host FROM frontier WHERE host >= ? ORDER BY host", lowest);
}

Frontier::CachedUrl* Frontier::find(std::string_view url) {
  if (CachedUrl* known = cache_.find(url); known != nullptr && !known->is_stale) return known;
  for (const auto [id, current, why, detail, depth] :
       db_.rows<UrlId, std::string_view, std::string_view, std::string_view, Depth>(
           "SELECT id, state, reason, detail, depth FROM url WHERE text = ? AND kind = 0", url)) {
    return &cache(url, {id, current == state::kQueued,
                        current == state::kSkipped ? Problem(why, detail) : Problem(), depth});
  }
  return nullptr;
}

Frontier::CachedUrl& Frontier::cache(std::string_view url, CachedUrl known) {
  if (cache_.size() >= kMaxCachedUrls) cache_.clear();
  CachedUrl& entry = cache_[url];
  return entry = std::move(known);
}

Frontier::CachedUrl& Frontier::insert(std::string_view url, const Problem& skipped_for, Depth depth) {
  expects(db_.in_write_transaction());
  if (skipped_for) log_(url, "skipped: {}", skipped_for.text());
  const auto id = db_.insert<UrlId>(
      "INSERT INTO url (text, state, reason, detail, depth) VALUES (?, ?, ?, ?, ?)", url,
      skipped_for ? state::kSkipped : state::kQueued, skipped_for.reason, skipped_for.detail, depth);
  return cache(url, {id, !skipped_for, skipped_for, depth});
}

UrlId Frontier::offer(std::string_view url, const FrontierInfo& info) {
  if (peers_.is_foreign(url)) return forward(url, info);
  CachedUrl* known = find(url);
  if (known == nullptr) {
    // Only an overlong URL, cut in the middle of its host, can fail to parse again.
    const auto parsed = Url::parse(url);
    const Problem problem = parsed ? scope_.judge(*parsed, info.depth) : Problem(reason::kUrlTooLong);
    CachedUrl& added = insert(url, problem, info.depth);
    added.importance = info.importance;
    added.no_novelty_streak = info.no_novelty_streak;
    if (parsed && !problem) add_to_queue(added.id, *parsed, info);
    return added.id;
  }

  const UrlId id = known->id;
  if (info.depth && (!known->depth || info.depth < known->depth)) {
    known->depth = info.depth;
    db_.run("UPDATE url SET depth = ? WHERE id = ?", info.depth, id);
  }
  if (known->is_unfetched) {
    promote(*known, info);
  } else if (known->skipped_for.is_scope_rule() ||
             (known->skipped_for.reason == reason::kTrap && !info.is_suspect())) {
    reconsider(*known, url, info);
  }
  return id;
}

std::optional<double> Frontier::CachedUrl::gain_from(const FrontierInfo& info) {
  unwritten_gain += info.importance;
  if (4 * unwritten_gain < importance && info.no_novelty_streak >= no_novelty_streak) return std::nullopt;
  importance += unwritten_gain;
  no_novelty_streak = std::min(no_novelty_streak, info.no_novelty_streak);
  return std::exchange(unwritten_gain, 0);
}

void Frontier::promote(CachedUrl& known, const FrontierInfo& info) {
  if (const auto gain = known.gain_from(info)) {
    db_.run(R"(UPDATE frontier SET importance = importance + ?, no_novelty_streak = min(no_novelty_streak, ?)
               WHERE url = ? AND NOT taken)",
            gain, info.no_novelty_streak, known.id);
  }
}

// What has been forwarded to the owning shard is kept only in memory, so each crawl forwards a URL at least
// once.
UrlId Frontier::forward(std::string_view url, FrontierInfo info) {
  CachedUrl* found = find(url);
  CachedUrl& known = found != nullptr ? *found : insert(url, Problem(reason::kOtherShard), std::nullopt);
  const bool is_nearer = info.depth && (!known.depth || info.depth < known.depth);
  if (is_nearer) known.depth = info.depth;
  const auto gain = known.gain_from(info);
  info.importance = gain.value_or(0);
  if (gain || is_nearer) peers_.forward(url, UrlKind::page, info);
  return known.id;
}

void Frontier::reconsider(CachedUrl& known, std::string_view url, const FrontierInfo& info) {
  const auto parsed = Url::parse(url);
  if (!parsed) return;
  const Problem problem = scope_.judge(*parsed, info.depth);
  if (!problem) {
    enqueue(known.id, *parsed, info);
  } else if (problem != known.skipped_for) {
    settle(known.id, url, state::kSkipped, problem);
  }
}

UrlId Frontier::mention(std::string_view url) {
  const CachedUrl* known = find(url);
  if (known != nullptr) return known->id;
  return insert(url, Problem(peers_.is_foreign(url) ? reason::kOtherShard : reason::kNofollow), std::nullopt)
      .id;
}

UrlId Frontier::offer_sitemap(const Url& url, const FrontierInfo& info) {
  if (const auto id = db_.value<UrlId>("SELECT id FROM url WHERE text = ? AND kind = 1", url.text()))
    return *id;
  if (peers_.is_foreign(url.text())) {
    peers_.forward(url.text(), UrlKind::sitemap, info);
    return db_.insert<UrlId>("INSERT INTO url (text, kind, state, reason) VALUES (?, 1, 'skipped', ?)",
                             url.text(), reason::kOtherShard);
  }
  const auto id =
      db_.insert<UrlId>("INSERT INTO url (text, kind, state) VALUES (?, 1, 'queued')", url.text());
  add_to_queue(id, url, info);
  return id;
}

void Frontier::enqueue(UrlId id, const Url& url, const FrontierInfo& info) {
  db_.run("UPDATE url SET state = 'queued', reason = '', detail = '' WHERE id = ? AND state = 'skipped'", id);
  if (CachedUrl* known = cache_.find(url.text())) known->is_stale = true;
  add_to_queue(id, url, info);
}

void Frontier::add_to_queue(UrlId id, const Url& url, const FrontierInfo& info) {
  const HostId host = host_of(url);
  const bool is_new =
      db_.run(R"(INSERT OR IGNORE INTO frontier (url, host, importance, hops, no_novelty_streak, url_shape)
                                 VALUES (?, ?, ?, ?, ?, ?))",
              id, host, info.importance, info.hops, info.no_novelty_streak, info.url_shape) > 0;
  if (is_new) {
    ++size_;
    log_(url.text(), "queued{}", describe_queueing(info));
  }
  on_work_(host);
}

HostId Frontier::host_of(const Url& url) {
  const std::string origin = url.origin();
  const auto id = db_.value<HostId>("SELECT id FROM host WHERE origin = ?", origin);
  return id ? *id : db_.insert<HostId>("INSERT INTO host (origin) VALUES (?)", origin);
}

bool Frontier::is_queued(UrlId id) { return db_.exists("SELECT 1 FROM frontier WHERE url = ?", id); }

bool Frontier::has_work(HostId host, bool revisits_only) {
  return db_.exists("SELECT 1 FROM frontier WHERE host = ? AND taken = 0 AND importance >= ?", host,
                    min_importance(revisits_only));
}

std::optional<FetchTask> Frontier::take(HostId host, bool revisits_only) {
  const auto next = db_.row<UrlId, std::string, UrlKind, std::string, Depth, double, int, int,
                            std::optional<UrlShapeId>, bool>(
      R"(SELECT id, text, kind, state, depth, importance, hops, no_novelty_streak, url_shape, reason = ?3
         FROM frontier JOIN url ON url.id = frontier.url
         WHERE host = ?1 AND taken = 0 AND importance >= ?2 ORDER BY importance DESC LIMIT 1)",
      host, min_importance(revisits_only), reason::kJavaScriptShell);
  if (!next) return std::nullopt;
  const auto& [id, text, kind, url_state, depth, importance, hops, no_novelty_streak, url_shape, is_shell] =
      *next;
  db_.run("UPDATE frontier SET taken = 1 WHERE url = ?", id);

  FetchTask task{id, Url::parse(text).value(), kind, {depth, importance, hops, no_novelty_streak, url_shape}};
  if (importance >= FrontierInfo::kRevisit) task.info.importance = FrontierInfo::kSeed;
  task.was_redirect = url_state == state::kRedirect;
  if (url_state == state::kOk) {
    for (auto [headers, digest] :
         db_.rows<Headers, std::string>("SELECT headers, digest FROM visit LEFT JOIN content ON content.id = "
                                        "visit.content WHERE url = ?",
                                        id)) {
      task.stored = {std::move(headers), std::move(digest), is_shell};
    }
  }
  return task;
}

void Frontier::set_state(UrlId id, std::string_view url, std::string_view state, const Problem& problem) {
  expects(db_.in_write_transaction());
  db_.run(R"(INSERT OR IGNORE INTO changed_url SELECT id FROM url
             WHERE id = ?1 AND NOT kind AND (state IN ('ok', 'redirect') OR ?2 IN ('ok', 'redirect')))",
          id, state);
  db_.run("UPDATE url SET state = ?, reason = ?, detail = ? WHERE id = ?", state, problem.reason,
          problem.detail, id);
  peers_.on_change(id);
  log_(url, "{}{}{}", state, problem && problem.reason != state ? ": " : "",
       problem.reason != state ? problem.text() : "");
  if (CachedUrl* known = cache_.find(url); known != nullptr && known->id == id) {
    known->is_unfetched = false;
    known->skipped_for = state == state::kSkipped ? problem : Problem();
  }
}

void Frontier::drop(UrlId id) { size_ -= db_.run("DELETE FROM frontier WHERE url = ?", id); }

}  // namespace ragno
