#include "crawler/store/recorder.hpp"

#include "base/crawlable.hpp"
#include "crawler/limits.hpp"
#include "schema/url_state.hpp"

namespace ragno {
namespace {

/// What each of `links` links gets of a page's importance.
double share_of(const Task& task, std::size_t links) {
  return task.lead.importance / static_cast<double>(std::max<std::size_t>(links, 1));
}

/// Whether a link that was turned down for its type has led to a feed or a sitemap.
bool may_be_listing(const Task& task, const Problem& problem) {
  if (is_one_of(problem.detail, {"application/rss+xml", "application/atom+xml"})) return true;
  const auto names = [&](std::string_view word) {
    return find_ignoring_case(task.url.path_and_query(), word) != kNotFound;
  };
  return is_one_of(problem.detail, {"application/xml", "text/xml"}) &&
         (task.lead.depth == 0 || std::ranges::any_of(split("feed rss atom sitemap index.xml"), names));
}

}  // namespace

Recorder::Recorder(Database& db, Territory& territory, Frontier& frontier, const RevisitOptions& revisit)
    : db_(db),
      territory_(territory),
      frontier_(frontier),
      visits_(db, revisit),
      contents_(db),
      links_(db),
      traps_(db, territory.scope()) {}

void Recorder::record_reading(const Task& task, Visit visit, const Reading& reading) {
  if (reading.problem) {
    record_dead_end(task, visit, reading.problem);
  } else if (reading.is_unchanged) {
    record_unchanged(task, visit);
  } else if (task.is_listing) {
    record_entries(task, visit, reading);
  } else if (const auto target = Url::parse(reading.redirect)) {
    record_redirect(task, visit, *target);
  } else {
    record_page(task, visit, reading);
  }
}

void Recorder::record_answer(const Task& task, Visit visit, const Response& response) {
  const auto target = response.is_redirect() ? response.location(task.url) : std::nullopt;
  if (target) {
    record_redirect(task, visit, crawlable(*target));
  } else if (response.is_redirect()) {
    record_dead_end(task, visit, Problem(reason::kBadRedirect, "it names no http or https URL"));
  } else if (response.status == 304 && task.held) {
    record_unchanged(task, visit);
  } else if (response.status == 401 || response.status == 407) {
    // Credentials are never stored, so one crawl that forgets them must not empty the database.
    record_passing_failure(task, std::move(visit), response.failure());
  } else {
    record_dead_end(task, visit, response.failure());
  }
}

void Recorder::record_passing_failure(const Task& task, Visit visit, const Problem& problem) {
  if (db_.exists("SELECT 1 FROM url WHERE id = ? AND state IN ('ok', 'redirect')", task.id)) {
    visits_.make_due(task.id);
    frontier_.drop(task.id);
  } else {
    visit.due_at_once = true;
    record_dead_end(task, visit, problem);
  }
}

void Recorder::record_skip(const Task& task, const Problem& problem) {
  frontier_.settle(task.id, task.url.text(), state::kSkipped, problem);
}

void Recorder::record_unchanged(const Task& task, const Visit& visit) {
  visits_.confirm(task.id, visit.time, task.held ? task.held->headers : Headers(), visit.headers);
  frontier_.drop(task.id);
}

void Recorder::record_dead_end(const Task& task, const Visit& visit, const Problem& problem) {
  forget_links(task);
  visits_.write(task.id, visit);
  frontier_.settle(task.id, task.url.text(), problem.is_a_choice() ? state::kSkipped : state::kFailed,
                   problem);
  if (!task.is_listing && may_be_listing(task, problem)) {
    offer_listing(task.url, {.importance = task.lead.importance});
  }
}

void Recorder::forget_links(const Task& task) {
  if (task.is_listing) {
    db_.run("DELETE FROM listing_entry WHERE listing = ?", task.id);
  } else {
    links_.forget(task.id);
  }
}

void Recorder::record_page(const Task& task, Visit& visit, const Reading& reading) {
  frontier_.settle(task.id, task.url.text(), state::kOk, reading.note);
  Lead onward{deeper(task.lead.depth), share_of(task, reading.links.size())};
  traps_.observe(task, reading.words, onward);

  forget_links(task);
  std::vector<UrlId> targets;
  targets.reserve(reading.links.size());
  for (const Link& link : reading.links)
    targets.push_back(link.nofollow ? frontier_.mention(link.target) : frontier_.offer(link.target, onward));
  visit.links = links_.append(task.id, reading.links, targets);
  if (!reading.canonical.empty() && reading.canonical != task.url.text()) {
    visit.canonical = frontier_.offer(reading.canonical, onward);
  }
  for (const std::string& feed : reading.feeds) {
    if (const auto url = Url::parse(feed)) offer_listing(*url, {.importance = onward.importance});
    if (task.lead.depth != 0) break;  // Blogs name the site's feed first, then one for each post's comments.
  }

  visit.content = contents_.store(reading, visit.headers);
  visit.noindex = reading.noindex;
  visits_.write(task.id, visit);
}

std::optional<UrlId> Recorder::offer_listing(const Url& url, const Lead& lead) {
  // What only a listing names has no depth, so a limit on depth rules it out.
  const Scope& scope = territory_.scope();
  if (scope.limits_depth() || scope.is_excluded(url) || !territory_.allows_errand_to(url))
    return std::nullopt;
  return frontier_.offer_listing(url, lead);
}

void Recorder::record_entries(const Task& task, const Visit& visit, const Reading& reading) {
  frontier_.settle(task.id, task.url.text(), state::kOk, reading.note);
  const double share = share_of(task, reading.entries.size());
  std::vector<std::pair<UrlId, std::optional<Timestamp>>> listed;
  for (const ListingEntry& entry : reading.entries) {
    const auto url = Url::parse(entry.url);
    if (!url || url->text().size() > limits::kUrlLength) continue;
    if (entry.is_listing) {
      if (task.lead.hops < limits::kListingNesting)
        offer_listing(*url, {.importance = share, .hops = task.lead.hops + 1});
      continue;
    }
    const UrlId target = frontier_.offer(entry.url, {.importance = share});
    listed.emplace_back(target, entry.modified_at);
    // A date without a time of day lies before the last visit even after an edit, so a new date counts too.
    const bool is_stale = entry.modified_at && db_.exists(
                                                   R"(SELECT 1 FROM visit JOIN url ON id = visit.url
           LEFT JOIN listing_entry AS last ON last.listing = ?1 AND last.target = ?2
           WHERE id = ?2 AND state != 'skipped' AND coalesce(?3 != last.modified_at, ?3 > fetched_at))",
                                                   task.id, target, entry.modified_at);
    if (is_stale && !territory_.scope().judge(*url, std::nullopt))
      frontier_.enqueue(target, *url, {.importance = Lead::kRevisit});
  }
  forget_links(task);
  for (const auto& [target, modified_at] : listed) {
    db_.run("INSERT OR IGNORE INTO listing_entry VALUES (?, ?, ?)", task.id, target, modified_at);
  }
  visits_.write(task.id, visit);
}

void Recorder::record_redirect(const Task& task, Visit& visit, const Url& target) {
  if (task.lead.hops >= limits::kRedirects) {
    record_dead_end(task, visit,
                    Problem(reason::kTooManyRedirects, "more than " + std::to_string(limits::kRedirects)));
    return;
  }
  forget_links(task);
  frontier_.settle(task.id, task.url.text(), state::kRedirect, Problem(reason::kRedirect));
  Lead onward = task.lead;
  ++onward.hops;
  if (task.lead.depth == 0) territory_.follow_seed_redirect(task.url, target);
  visit.redirect = task.is_listing ? offer_listing(target, onward) : frontier_.offer(target.text(), onward);
  visits_.write(task.id, visit);
  check_for_loop(task);
}

// A loop may be made of stale records, or be a gate that opens once its cookie is set. So each of its
// members is asked once more before it is believed.
void Recorder::check_for_loop(const Task& task) {
  std::vector<std::pair<UrlId, Url>> loop;
  for (UrlId at = task.id; loop.empty() || at != task.id;) {
    const auto hop = db_.row<std::string, UrlId>(
        "SELECT text, redirect FROM url JOIN visit ON visit.url = id WHERE id = ? AND state = 'redirect' AND "
        "redirect NOTNULL",
        at);
    if (!hop || std::ssize(loop) > limits::kRedirects) return;
    loop.emplace_back(at, Url::parse(std::get<0>(*hop)).value());
    at = std::get<1>(*hop);
  }
  bool is_certain = true;
  for (const auto& [id, url] : loop) {
    if (asked_again_.insert(id).second) frontier_.enqueue(id, url, task.lead);
    is_certain = is_certain && !frontier_.is_queued(id);
  }
  if (!is_certain) return;
  for (const auto& [id, url] : loop)
    frontier_.settle(id, url.text(), state::kFailed, Problem(reason::kRedirectLoop));
}

}  // namespace ragno
