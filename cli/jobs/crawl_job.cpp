#include "cli/jobs/crawl_job.hpp"

#include <fmt/format.h>

#include "api/documents.hpp"
#include "api/json.hpp"
#include "base/interrupt.hpp"
#include "cli/jobs/tally_view.hpp"
#include "schema/job_log.hpp"
#include "schema/reasons.hpp"
#include "schema/url_state.hpp"

namespace ragno {
namespace {

constexpr std::array<std::string_view, 4> kEndings{"nothing left", "page limit", "time limit", "interrupted"};

constexpr auto kHints = std::to_array<std::pair<std::string_view, std::string_view>>({
    {reason::kTrap, "`ragno report traps` shows the traps that were cut, and how to override that"},
    {reason::kPrivateAddress, "--allow-private lets the crawl reach private addresses"},
    {reason::kScriptShell,
     "some pages have no text until JavaScript runs, which Ragno does not do; `ragno report skipped` lists "
     "them"},
});

std::string rate_of(const CrawlProgress& progress) {
  const double rate =
      static_cast<double>(progress.pages + progress.unchanged) / std::max(progress.seconds, 1e-3);
  return fmt::format("{:.{}f} pages/s", rate, rate < 10 ? 1 : 0);
}

std::string summary_of(const CrawlProgress& progress) {
  std::string text = "Fetched " + counted(progress.pages, "page");
  if (progress.unchanged > 0)
    text += fmt::format(" and found {} unchanged", format_count(progress.unchanged));
  return text + fmt::format(" in {} ({}, {}), with {}", format_seconds(progress.seconds),
                            format_size(progress.bytes), rate_of(progress),
                            counted(progress.errors, "error"));
}

void tell_outcome(Console& console, const CrawlResult& result, const std::vector<TallyRow>& tally) {
  const CrawlProgress& progress = result.progress;
  const bool was_idle = progress.pages + progress.unchanged + progress.errors + progress.queued == 0;
  console.note(was_idle ? "No page is due for a visit. --refresh revisits them all now"
                        : summary_of(progress));
  for (const std::string_view group : {state::kSkipped, state::kFailed}) {
    if (const std::string reasons = describe_reasons(tally, group); !reasons.empty())
      console.note(fmt::format("  {}: {}", group, reasons));
  }
  for (const auto& [why, hint] : kHints) {
    if (std::ranges::count(tally, why, &TallyRow::reason) > 0) console.note(fmt::format("  {}", hint));
  }
  constexpr std::size_t kHostsNamed = 5;
  for (const auto& host :
       std::span(result.waiting_hosts).first(std::min(result.waiting_hosts.size(), kHostsNamed))) {
    console.warn(fmt::format("{} is left for the next crawl: {}", host.origin, host.why));
  }
  if (result.ending == CrawlEnding::page_limit || result.ending == CrawlEnding::time_limit) {
    console.note(fmt::format("Stopped at the {}, with {} queued. `ragno crawl` carries on",
                             kEndings[static_cast<std::size_t>(result.ending)],
                             counted(progress.queued, "URL")));
  }
}

}  // namespace

Database CrawlJob::open(const Context& context) const {
  return Database(context.db, options_.seeds.empty() ? IfMissing::refuse : IfMissing::create);
}

Json CrawlJob::run(Context& context, Database& db) {
  options_.workers = context.threads;
  options_.revisit.shortest = std::min(options_.revisit.shortest, options_.revisit.longest);
  Console& console = context.console;
  CrawlResult result;
  run_job(db, "crawl", [&] {
    result = crawl(db, options_, [&](const CrawlProgress& progress) {
      console.progress(fmt::format("Crawling: {}, {}, {} queued, {}",
                                   counted(progress.pages + progress.unchanged, "page"), rate_of(progress),
                                   format_count(progress.queued), counted(progress.errors, "error")));
    });
    if (result.ending != CrawlEnding::interrupted && count_urls(db, state::kOk) == 0)
      throw Error("{}", explain_empty_crawl(db, result));
    tell_outcome(console, result, read_tally(db));
    throw_if_interrupted();
    return summary_of(result.progress);
  });

  const CrawlProgress& progress = result.progress;
  return {{"fetched", progress.pages},
          {"unchanged", progress.unchanged},
          {"errors", progress.errors},
          {"bytes", progress.bytes},
          {"seconds", progress.seconds},
          {"ended_by", kEndings[static_cast<std::size_t>(result.ending)]},
          {"urls", tally_json(read_tally(db))},
          {"waiting_hosts", json_array(result.waiting_hosts, [](const auto& host) {
             return Json{{"origin", host.origin}, {"reason", host.why}};
           })}};
}

}  // namespace ragno
