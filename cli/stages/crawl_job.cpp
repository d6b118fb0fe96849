#include "cli/stages/crawl_job.hpp"

#include <fmt/format.h>

#include "api/documents.hpp"
#include "api/json.hpp"
#include "base/interrupt.hpp"
#include "cli/stages/index_job.hpp"
#include "cli/views/tally_view.hpp"
#include "cluster/crawl/shard_peers.hpp"
#include "crawler/frontier/seeds.hpp"
#include "crawler/store/no_peers.hpp"
#include "jobs/checkpoints.hpp"
#include "schema/job_log.hpp"
#include "schema/partition.hpp"
#include "schema/reasons.hpp"
#include "schema/url_state.hpp"

namespace ragno {
namespace {

constexpr std::array<std::string_view, 4> kStopReasons{"nothing left", "page limit", "time limit",
                                                       "interrupted"};

constexpr auto kHints = std::to_array<std::pair<std::string_view, std::string_view>>({
    {reason::kTrap, "`ragno report traps` shows the traps that were cut, and how to override that"},
    {reason::kNoText, "some PDFs have no text, and may be scans; `ragno report skipped` lists them"},
    {reason::kPrivateAddress, "--allow-private lets the crawl reach private addresses"},
    {reason::kNotRendered, "`ragno report broken` says why pages were not rendered"},
});

std::string rate_of(const CrawlProgress& progress) {
  const double rate =
      static_cast<double>(progress.pages + progress.unchanged) / std::max(progress.seconds, 1e-3);
  return fmt::format("{:.{}f} pages/s", rate, rate < 10 ? 1 : 0);
}

std::string summary_of(const CrawlProgress& progress) {
  std::string text = "Fetched " + counted(progress.pages, "page");
  if (progress.rendered > 0) text += fmt::format(" ({} rendered)", format_count(progress.rendered));
  if (progress.unchanged > 0)
    text += fmt::format(" and found {} unchanged", format_count(progress.unchanged));
  return text + fmt::format(" in {} ({}, {}), with {}", format_seconds(progress.seconds),
                            format_size(progress.bytes), rate_of(progress),
                            counted(progress.errors, "error"));
}

/// Returns an estimate such as " (12m left)", or an empty string. It is a lower bound, since the queue may
/// grow.
std::string time_left(const CrawlProgress& progress) {
  constexpr std::size_t kMinSample = 5;
  const std::size_t done = progress.pages + progress.unchanged + progress.errors;
  if (done < kMinSample || progress.queued == 0) return {};
  const double seconds = progress.seconds * static_cast<double>(progress.queued) / static_cast<double>(done);
  return fmt::format(" ({} left)", format_time_left(seconds));
}

class ProgressLine {
 public:
  explicit ProgressLine(Console& console) : console_(console) {}

  void operator()(const CrawlProgress& progress) {
    if (std::exchange(waiting_for_, progress.waiting_for) != progress.waiting_for)
      console_.note(waiting_for_.empty() ? "No longer waiting" : "Waiting for " + waiting_for_);
    console_.progress(fmt::format("Crawling: {}, {}, {} queued{}, {}",
                                  counted(progress.pages + progress.unchanged, "page"), rate_of(progress),
                                  format_count(progress.queued), time_left(progress),
                                  counted(progress.errors, "error")));
  }

 private:
  Console& console_;
  std::string waiting_for_;
};

CrawlObserver observer_for(Console& console) {
  CrawlObserver observer{ProgressLine(console), reparse_progress(console)};
  if (console.verbose) {
    observer.on_decision = [&console](std::string_view url, std::string_view decision) {
      console.note(fmt::format("{} {}", url, decision));
    };
  }
  return observer;
}

void print_outcome(Console& console, const CrawlResult& result, const std::vector<TallyRow>& tally,
                   bool is_shard) {
  const CrawlProgress& progress = result.progress;
  const bool was_idle =
      progress.pages + progress.unchanged + progress.errors + progress.queued == 0 && !tally.empty();
  console.note(was_idle ? "No page is due for a visit. --refresh revisits them all now"
                        : summary_of(progress));
  for (const std::string_view group : {state::kSkipped, state::kFailed}) {
    if (const std::string reasons = describe_reasons(tally, group); !reasons.empty())
      console.note(fmt::format("  {}: {}", group, reasons));
  }
  for (const auto& [why, hint] : kHints) {
    if (std::ranges::count(tally, why, &TallyRow::reason) > 0) console.note(fmt::format("  {}", hint));
  }
  if (std::ranges::count(tally, reason::kJavaScriptShell, &TallyRow::reason) > 0) {
    console.note(
        result.why_unrendered.empty()
            ? "  some pages have no text even in the browser; `ragno report skipped` says what they lacked"
            : "  some pages have no text until JavaScript runs, and were not rendered: " +
                  result.why_unrendered);
  }
  if (progress.kept > 0) {
    console.warn(fmt::format(
        "{} could not be revisited, and {} as stored until the next crawl. The first was {}",
        counted(progress.kept, "page"), progress.kept == 1 ? "stays" : "stay", progress.kept_because));
  }
  constexpr std::size_t kMaxHostsNamed = 5;
  for (const auto& host :
       std::span(result.waiting_hosts).first(std::min(result.waiting_hosts.size(), kMaxHostsNamed))) {
    console.warn(fmt::format("{} is left for the next crawl: {}", host.origin, host.why));
  }
  if (result.stop_reason == StopReason::page_limit || result.stop_reason == StopReason::time_limit) {
    console.note(fmt::format("Stopped at the {}, with {} queued. {}",
                             kStopReasons[static_cast<std::size_t>(result.stop_reason)],
                             counted(progress.queued, "URL"),
                             is_shard ? "The same command carries on, and the other shards wait for that"
                                      : "`ragno crawl` carries on"));
  }
}

}  // namespace

Database CrawlJob::open(const Context& context) {
  seeds_.resolve();
  if (shard_ && seeds_.has_folder()) throw InputError("a folder is read on one machine, without --shard");
  if (shard_.has_value() == broker_.urls.empty())
    throw InputError("--shard and --nats go together, as in --shard 0/3 --nats nats://127.0.0.1:4222");
  return Database(context.db, seeds_.empty() ? IfMissing::refuse : IfMissing::create);
}

void CrawlJob::review_seeds(Console& console, Database& db) {
  options_.seeds = seeds_.apply_to(db, console);
  if (!partition_of(db)->has_whole_graph()) return;  // All shards must keep the same seeds.
  for (const std::string& seed : forget_mistyped_seeds(db, options_.seeds))
    console.note(fmt::format("The seed {} has never led to a page, and is forgotten", seed));
  if (const auto sites = sites_added_by(db, options_.seeds); !sites.empty()) {
    console.note(fmt::format(
        "Adding {}{} to {}, which holds {} already. For a search of its own, name another file with --db",
        sites.front(), sites.size() > 1 ? " and " + counted(sites.size() - 1, "other site") : "", db.path(),
        remembered_seeds(db).front().authority()));
  }
}

void CrawlJob::fail_if_loss_was_held() const {
  if (held_losses_.empty()) return;
  throw Error(
      "{}{}. They are kept as they were, and are due at the next crawl. If the site has really changed so, "
      "crawl with --accept-loss",
      held_losses_.front().text(),
      held_losses_.size() > 1 ? "; so would " + counted(held_losses_.size() - 1, "other host") : "");
}

Json CrawlJob::run(Context& context, Database& db) {
  options_.workers = context.threads;
  options_.revisit.min_interval = std::min(options_.revisit.min_interval, options_.revisit.max_interval);
  const FetchOptions& fetch = options_.fetch;
  const auto may_log_in = [](std::string_view header) {
    const std::string name = to_lower(cut(header, ':').first);
    return !name.starts_with("accept") &&
           !is_one_of(name, {"from", "referer", "user-agent", "cache-control"});
  };
  options_.scope.has_credentials = std::ranges::any_of(fetch.headers, may_log_in) ||
                                   !fetch.credentials.empty() || !fetch.cookie_file.empty();
  Console& console = context.console;
  CrawlResult result;
  std::unique_ptr<Peers> peers;
  run_job(db, "crawl", [&] {
    review_seeds(console, db);
    peers = shard_ ? connect_to_peers(db, *shard_, broker_) : std::make_unique<NoPeers>(db);
    {
      const auto checkpoints =
          takes_checkpoints_ && !shard_
              ? Checkpoints::start_if_first(db, context.threads,
                                            [&](const std::string& line) { console.note(line); })
              : nullptr;
      result = crawl(db, options_, observer_for(console), *peers);
    }
    if (result.stop_reason != StopReason::interrupted && peers->total_pages() == 0)
      throw Error("{}", explain_empty_crawl(db, result));
    print_outcome(console, result, read_tally(db), shard_.has_value());
    const bool has_selectors = db.exists("SELECT 1 FROM url_pattern WHERE kind = 'content'");
    if (has_selectors && result.progress.pages > 0 && result.progress.pages_with_selected_content == 0)
      console.warn("--content matches no text on any page that was fetched, so the pages were read as usual");
    held_losses_ = result.held_losses;
    throw_if_interrupted();
    if (const auto all = peers->total_pages(); all && shard_)
      console.note(fmt::format("All shards are done, with {}. Next: {}", counted(*all, "page"),
                               cluster_rank_command(*shard_)));
    return summary_of(result.progress) +
           (held_losses_.empty() ? "" : ". Kept as it was: " + held_losses_.front().text());
  });

  const CrawlProgress& progress = result.progress;
  Json json{{"fetched", progress.pages},
            {"unchanged", progress.unchanged},
            {"rendered", progress.rendered},
            {"errors", progress.errors},
            {"bytes", progress.bytes},
            {"seconds", progress.seconds},
            {"ended_by", kStopReasons[static_cast<std::size_t>(result.stop_reason)]},
            {"urls", tally_json(read_tally(db))},
            {"held_losses", json_of(result.held_losses)},
            {"waiting_hosts", json_array(result.waiting_hosts, [](const auto& host) {
               return Json{{"origin", host.origin}, {"reason", host.why}};
             })}};
  if (shard_) {
    const auto [messages, bytes] = peers->traffic();
    json["cluster"] = {{"shard", shard_->text()},
                       {"pages", peers->total_pages()},
                       {"messages_sent", messages},
                       {"bytes_sent", bytes}};
  }
  return json;
}

}  // namespace ragno
