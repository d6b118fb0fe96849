#include "crawler/store/recorder.hpp"

#include "base/url_normalisation.hpp"
#include "crawler/limits.hpp"
#include "schema/json_array.hpp"
#include "schema/url_state.hpp"

namespace ragno {
namespace {

/// Returns the share of a page's importance that each of its links gets.
double share_of(const FetchTask& task, std::size_t links) {
  return task.info.importance / static_cast<double>(std::max<std::size_t>(links, 1));
}

FrontierInfo onward_from(const FetchTask& task, const ParseResult& parsed) {
  return {deeper(task.info.depth), share_of(task, parsed.links.size())};
}

/// Whether a link that was turned down for its type has led to a feed or a sitemap.
bool may_be_sitemap(const FetchTask& task, const Problem& problem) {
  if (is_one_of(problem.detail, {"application/rss+xml", "application/atom+xml"})) return true;
  const auto names = [&](std::string_view word) {
    return find_ignoring_case(task.url.path_and_query(), word) != kNotFound;
  };
  return is_one_of(problem.detail, {"application/xml", "text/xml"}) &&
         (task.info.depth == 0 || std::ranges::any_of(split("feed rss atom sitemap index.xml"), names));
}

}  // namespace

Recorder::Recorder(Database& db, CrawlScope& crawl_scope, Frontier& frontier, const CrawlOptions& options,
                   const DecisionLog& log)
    : db_(db),
      crawl_scope_(crawl_scope),
      frontier_(frontier),
      log_(log),
      defers_changes_(!options.accept_loss),
      visits_(db, options.revisit),
      contents_(db),
      links_(db),
      traps_(db, crawl_scope.scope()),
      variants_(db, crawl_scope.scope()),
      pending_(db) {}

Problem Recorder::judge_trap(const FetchTask& task) {
  if (task.info.depth == 0 || task.stored || !task.is_page()) return traps_.judge(task);
  // The site's software may have become known since the URL was queued.
  Problem problem = crawl_scope_.scope().judge_machinery(task.url);
  if (!problem) problem = variants_.judge(task.url);
  return problem ? problem : traps_.judge(task);
}

void Recorder::record_parsed(const FetchTask& task, Visit visit, ParseResult parsed) {
  if (!parsed.redirect.empty() && task.info.hops >= limits::kMaxRedirects)
    parsed = {.problem =
                  Problem(reason::kTooManyRedirects, "more than " + std::to_string(limits::kMaxRedirects))};
  // A stored redirect counts as a revisit too, since pages may be reachable only through it, as from a seed.
  const bool is_revisit = task.stored || (task.was_redirect && !crawled_.added.contains(task.id));
  (is_revisit ? crawled_.revisited : crawled_.added).insert(task.id);
  if (parsed.is_unchanged && !parsed.problem) {
    log_(task.url.text(), "unchanged");
    visits_.confirm(task.id, visit.time, task.stored ? task.stored->headers : Headers(), visit.headers);
    return frontier_.drop(task.id);
  }
  if (task.adds_page() && visit.http_status != 0) variants_.observe(task, visit.http_status, parsed);
  if (!is_revisit || !defer(task, visit, parsed)) apply(task, std::move(visit), parsed);
}

void Recorder::record_response(const FetchTask& task, Visit visit, const Response& response) {
  ParseResult parsed;
  if (const auto target = response.is_redirect() ? response.location(task.url) : std::nullopt) {
    parsed.redirect = normalised_url(*target).text();
  } else if (response.is_redirect()) {
    parsed.problem = Problem(reason::kBadRedirect, "it names no http or https URL");
  } else if (response.status == 304 && task.stored) {
    parsed.is_unchanged = true;
  } else if (response.status == 401 || response.status == 407) {
    // Credentials are never stored, so one crawl that forgets them must not empty the database.
    return record_transient_failure(task, std::move(visit), response.failure());
  } else {
    parsed.problem = response.failure();
  }
  record_parsed(task, std::move(visit), std::move(parsed));
}

void Recorder::record_transient_failure(const FetchTask& task, Visit visit, const Problem& problem) {
  if (db_.exists("SELECT 1 FROM url WHERE id = ? AND state IN ('ok', 'redirect')", task.id)) {
    log_(task.url.text(), "kept as stored, and due again: {}", problem.text());
    visits_.make_due(task.id);
    frontier_.drop(task.id);
  } else {
    visit.due_at_once = true;
    store_rejection(task, visit, problem);
  }
}

void Recorder::replace_extraction(const FetchTask& task, const ParseResult& parsed) {
  Visit visit{.headers = task.stored.value().headers};
  store_extraction(task, parsed, onward_from(task, parsed), visit);
  visits_.write_extraction(task.id, visit);
  frontier_.set_state(task.id, task.url.text(), state::kOk, parsed.note);
}

/// Makes a change pending, if it is one to guard, and returns whether it is. What it leads to is offered at
/// once.
bool Recorder::defer(const FetchTask& task, const Visit& visit, ParseResult& parsed) {
  const bool is_by_own_rule =
      parsed.problem.reason == reason::kTooLarge ||
      (parsed.problem.reason == reason::kRobots && crawl_scope_.has_new_ignore_rules());
  if (!defers_changes_ || is_by_own_rule) return false;
  const PendingChanges::Effect effect = effect_of(task, parsed);
  if ((!task.is_page() || task.was_redirect) && !effect.removes_links) return false;
  log_(task.url.text(), "changed{}{}", parsed.problem ? ": " : "", parsed.problem.text());
  visits_.make_due(task.id);
  frontier_.drop(task.id);
  pending_.add(task, visit, std::move(parsed), effect);
  return true;
}

PendingChanges::Effect Recorder::effect_of(const FetchTask& task, const ParseResult& parsed) {
  PendingChanges::Effect effect{
      .removal = parsed.problem.reason, .digest = parsed.digest, .sketch = parsed.sketch};
  std::vector<UrlId> targets;
  if (const auto redirect = Url::parse(parsed.redirect); redirect && !parsed.problem) {
    effect.redirect = offer_redirect(task, *redirect);
    if (effect.redirect) targets.push_back(*effect.redirect);
  } else if (!parsed.problem && !task.is_page()) {
    targets = offer_entries(task, parsed);
  } else if (!parsed.problem) {
    const Targets offered = offer_links(task, parsed, onward_from(task, parsed));
    for (std::size_t i = 0; i < offered.links.size(); ++i) {
      if (parsed.links[i].use != LinkUse::nofollow) targets.push_back(offered.links[i]);
    }
    if (offered.canonical) targets.push_back(*offered.canonical);
    const bool is_empty =
        is_one_of(parsed.note.reason, {reason::kJavaScriptShell, reason::kNoText, reason::kSoft404});
    if (is_empty && !db_.exists("SELECT 1 FROM url WHERE id = ? AND reason = ?", task.id, parsed.note.reason))
      effect.hiding = parsed.note.reason;
    if (parsed.noindex) effect.hiding = "noindex";
  }
  std::ranges::sort(targets);
  const std::vector<UrlId> stored = stored_targets_of(db_, task.id);
  effect.removes_links =
      !std::ranges::all_of(stored, [&](UrlId it) { return std::ranges::binary_search(targets, it); });
  effect.targets = std::move(targets);
  return effect;
}

void Recorder::apply(const FetchTask& task, Visit visit, const ParseResult& parsed) {
  if (parsed.problem && visit.http_status == 0 && parsed.problem.is_decided_before_fetch()) {
    frontier_.settle(task.id, task.url.text(), state::kSkipped, parsed.problem);
  } else if (parsed.problem) {
    store_rejection(task, visit, parsed.problem);
  } else if (const auto target = Url::parse(parsed.redirect)) {
    store_redirect(task, visit, *target);
  } else if (task.is_page()) {
    store_page(task, visit, parsed);
  } else {
    store_sitemap(task, visit, parsed);
  }
}

Recorder::Targets Recorder::offer_links(const FetchTask& task, const ParseResult& parsed,
                                        const FrontierInfo& onward) {
  crawl_scope_.note_generator(task.url, parsed.generator);
  variants_.note_sign_out_links(parsed);
  Targets targets;
  targets.links.reserve(parsed.links.size());
  for (const Link& link : parsed.links)
    targets.links.push_back(link.use == LinkUse::nofollow ? frontier_.mention(link.target)
                                                          : frontier_.offer(link.target, onward));
  if (!parsed.canonical.empty() && parsed.canonical != task.url.text())
    targets.canonical = frontier_.offer(parsed.canonical, onward);
  for (const std::string& feed : parsed.feeds) {
    if (const auto url = Url::parse(feed)) offer_sitemap(*url, {.importance = onward.importance});
    if (task.info.depth != 0) break;  // Blogs name the site's feed first, then one for each post's comments.
  }
  return targets;
}

std::optional<UrlId> Recorder::offer_sitemap(const Url& url, const FrontierInfo& info) {
  // What only a sitemap names has no depth, so a limit on depth rules it out.
  const Scope& scope = crawl_scope_.scope();
  if (scope.limits_depth() || scope.is_excluded(url) || !crawl_scope_.allows_auxiliary_fetch(url))
    return std::nullopt;
  return frontier_.offer_sitemap(url, info);
}

/// Stores a sitemap's entries beside its earlier ones, and returns the pages among them.
std::vector<UrlId> Recorder::offer_entries(const FetchTask& task, const ParseResult& parsed) {
  const double share = share_of(task, parsed.entries.size());
  std::vector<UrlId> listed;
  IdSet seen;
  for (const SitemapEntry& entry : parsed.entries) {
    const auto url = Url::parse(entry.url);
    if (!url || url->text().size() > limits::kMaxUrlLength) continue;
    if (entry.kind == UrlKind::sitemap) {
      if (task.info.hops < limits::kMaxSitemapNesting)
        offer_sitemap(*url, {.importance = share, .hops = task.info.hops + 1});
      continue;
    }
    const UrlId target = frontier_.offer(entry.url, {.importance = share});
    if (!seen.insert(target)) continue;
    listed.push_back(target);
    // A date without a time of day lies before the last visit even after an edit, so a new date counts too.
    constexpr std::string_view kIsStale = R"(
      SELECT 1 FROM visit JOIN url ON id = visit.url
      LEFT JOIN sitemap_entry AS last ON last.sitemap = ?1 AND last.target = ?2
      WHERE id = ?2 AND state != 'skipped' AND coalesce(?3 != last.modified_at, ?3 > fetched_at))";
    const bool is_stale = entry.modified_at && db_.exists(kIsStale, task.id, target, entry.modified_at);
    if (is_stale && !crawl_scope_.scope().judge(*url, std::nullopt))
      frontier_.enqueue(target, *url, {.importance = FrontierInfo::kRevisit});
    db_.run("REPLACE INTO sitemap_entry VALUES (?, ?, ?)", task.id, target, entry.modified_at);
  }
  return listed;
}

std::optional<UrlId> Recorder::offer_redirect(const FetchTask& task, const Url& target) {
  FrontierInfo onward = task.info;
  ++onward.hops;
  if (task.info.depth == 0) crawl_scope_.follow_seed_redirect(task.url, target);
  return task.is_page() ? frontier_.offer(target.text(), onward) : offer_sitemap(target, onward);
}

void Recorder::store_rejection(const FetchTask& task, const Visit& visit, const Problem& problem) {
  forget_links(task);
  visits_.write(task.id, visit);
  frontier_.settle(task.id, task.url.text(), problem.is_a_choice() ? state::kSkipped : state::kFailed,
                   problem);
  if (task.is_page() && may_be_sitemap(task, problem))
    offer_sitemap(task.url, {.importance = task.info.importance});
}

void Recorder::forget_links(const FetchTask& task) {
  if (task.is_page()) return links_.forget(task.id);
  db_.run("DELETE FROM sitemap_entry WHERE sitemap = ?", task.id);
}

void Recorder::store_page(const FetchTask& task, Visit& visit, const ParseResult& parsed) {
  frontier_.settle(task.id, task.url.text(), state::kOk, parsed.note);
  FrontierInfo onward = onward_from(task, parsed);
  traps_.observe(task, parsed.words, onward);
  store_extraction(task, parsed, onward, visit);
  visits_.write(task.id, visit);
}

/// Stores a page's content and links, and fills in the fields of `visit` that lead to them.
void Recorder::store_extraction(const FetchTask& task, const ParseResult& parsed, const FrontierInfo& onward,
                                Visit& visit) {
  forget_links(task);
  const Targets targets = offer_links(task, parsed, onward);
  visit.links = links_.append(task.id, parsed.links, targets.links);
  visit.canonical = targets.canonical;
  visit.content = contents_.store(parsed, visit.headers, crawl_scope_.extractor_id());
  visit.noindex = parsed.noindex;
}

void Recorder::store_sitemap(const FetchTask& task, const Visit& visit, const ParseResult& parsed) {
  frontier_.settle(task.id, task.url.text(), state::kOk, parsed.note);
  db_.run("DELETE FROM sitemap_entry WHERE sitemap = ? AND target NOT IN (SELECT value FROM json_each(?))",
          task.id, to_json_array(offer_entries(task, parsed)));
  visits_.write(task.id, visit);
}

void Recorder::store_redirect(const FetchTask& task, Visit& visit, const Url& target) {
  forget_links(task);
  frontier_.settle(task.id, task.url.text(), state::kRedirect, Problem(reason::kRedirect));
  visit.redirect = offer_redirect(task, target);
  visits_.write(task.id, visit);
  check_for_loop(task);
}

// A loop may be made of stale records, or be a gate that opens once its cookie is set. So each of its
// members is asked once more before it is believed.
void Recorder::check_for_loop(const FetchTask& task) {
  std::vector<std::pair<UrlId, Url>> loop;
  for (UrlId at = task.id; loop.empty() || at != task.id;) {
    const auto hop = db_.row<std::string, UrlId>(
        "SELECT text, redirect FROM url JOIN visit ON visit.url = id WHERE id = ? AND state = 'redirect' AND "
        "redirect NOTNULL",
        at);
    if (!hop || std::ssize(loop) > limits::kMaxRedirects) return;
    loop.emplace_back(at, Url::parse(std::get<0>(*hop)).value());
    at = std::get<1>(*hop);
  }
  bool is_certain = true;
  for (const auto& [id, url] : loop) {
    if (retried_loop_members_.insert(id).second) frontier_.enqueue(id, url, task.info);
    is_certain = is_certain && !frontier_.is_queued(id);
  }
  if (!is_certain) return;
  for (const auto& [id, url] : loop)
    frontier_.settle(id, url.text(), state::kFailed, Problem(reason::kRedirectLoop));
}

}  // namespace ragno
