#include "cli/jobs/index_job.hpp"

#include "api/json.hpp"
#include "base/units.hpp"
#include "indexer/index.hpp"
#include "schema/job_log.hpp"
#include "schema/shard.hpp"

namespace ragno {

Json run_index_job(Context& context, Database& db, IndexOptions options) {
  options.threads = context.threads;
  options.on_progress = [&](std::size_t done, std::size_t total) {
    context.console.progress(fmt::format("Indexing: {} of {}", format_count(done), counted(total, "page")));
  };
  const Stopwatch clock;
  IndexResult result{};
  run_job(db, "index", [&] {
    result = update_index(db, options);
    std::string summary = fmt::format("Indexed {} in {}. The graph has {} and {}",
                                      counted(result.updated, "page"), format_seconds(clock.seconds()),
                                      counted(result.nodes, "page"), counted(result.edges, "link"));
    context.console.note(summary);
    return summary;
  });
  return {{"nodes", result.nodes},
          {"edges", result.edges},
          {"updated", result.updated},
          {"seconds", clock.seconds()}};
}

std::vector<RankRun> stored_runs(Console& console, Database& db, Measure measure) {
  auto runs = latest_runs(db, measure, 2);
  if (runs.empty() && measure != Measure::pagerank) refuse_if_shard(db, "Shards have PageRank alone");
  if (runs.empty() && Shard::stored_in(db))
    throw Error("{} has no pagerank yet. Run {}", db.path(), index_commands(db));
  const std::string command = measure == Measure::pagerank
                                  ? "`ragno rank`"
                                  : fmt::format("`ragno rank --measure {}`", name_of(measure));
  if (runs.empty())
    throw Error("{} has no {} yet. Run {}{}", db.path(), name_of(measure),
                has_index(db) ? "" : "`ragno index` and ", command);
  if (measure == Measure::pagerank) {
    warn_if_stale(console, db);
  } else if (is_outdated(db, runs[0])) {
    console.warn("the graph has changed since it was ranked. Run " + command);
  }
  if (!runs[0].settings.flags.empty()) console.note("Ranked with " + runs[0].settings.flags);
  return runs;
}

void warn_if_stale(Console& console, Database& db) {
  if (!has_index(db)) return;
  const auto runs = latest_runs(db, Measure::pagerank, 1);
  const std::string command = Shard::stored_in(db) ? index_commands(db) : "`ragno rank`";
  if (index_is_behind(db)) {
    console.warn("the crawl has changed since it was indexed. Run " + index_commands(db));
  } else if (runs.empty()) {
    console.warn("the pages are not ranked yet. Run " + command);
  } else if (is_outdated(db, runs.front())) {
    console.warn("the graph has changed since it was ranked. Run " + command);
  }
}

}  // namespace ragno
