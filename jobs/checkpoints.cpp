#include "jobs/checkpoints.hpp"

#include <algorithm>
#include <utility>

#include "base/interrupt.hpp"
#include "indexer/index.hpp"
#include "ranker/solve/measure.hpp"
#include "ranker/store/crawl_graph.hpp"
#include "ranker/store/rank_runs.hpp"
#include "schema/file_lock.hpp"

namespace ragno {
namespace {

using namespace std::chrono_literals;

constexpr Duration kFirstCheckpoint = 1s;
constexpr Duration kMaxCheckpointInterval = 60s;
/// The graph is updated in one transaction, during which the crawl waits. So a quick crawl gets a checkpoint
/// whenever this many pages have come.
constexpr std::size_t kMaxNewPages = 2000;

void rank_provisionally(Database& db) {
  const auto lock = FileLock::acquire(db.path(), "rank");
  if (!lock) return;
  const Stopwatch clock;
  CrawlGraph crawl = CrawlGraph::load(db);
  const std::size_t edges = crawl.named.graph.edges();
  const SolveOptions options;
  Ranking ranking = compute(Measure::pagerank, {std::move(crawl.named.graph)}, {}, options);
  const std::vector<Node> order = sort_by_score(ranking, options.tolerance);
  store_run(db,
            {RunId(),
             std::string(name_of(Measure::pagerank)),
             {std::string(kProvisionalFlags)},
             std::string(ranking.method),
             crawl.version,
             crawl.ids.size(),
             edges,
             ranking.iterations(),
             ranking.error_bound,
             clock.seconds(),
             now()},
            crawl, ranking.scores, order);
}

/// Returns how many pages can be searched.
std::size_t take_checkpoint(Database& db, unsigned threads) {
  const auto lock = FileLock::acquire(db.path(), "index");
  if (!lock) return 0;
  const std::size_t pages =
      update_index(db, {.threads = threads, .commit_every = 200ms, .is_provisional = true}).nodes;
  if (pages > 0) rank_provisionally(db);
  return pages;
}

void take_checkpoints(const std::stop_token& stop, Database& db, unsigned threads,
                      const Checkpoints::Log& log) {
  Duration interval = kFirstCheckpoint;
  bool is_searchable = false;
  for (Instant last = SteadyClock::now(); !stop.stop_requested(); std::this_thread::sleep_for(50ms)) {
    const std::size_t fresh =
        db.count("SELECT count(*) FROM (SELECT 1 FROM changed_url LIMIT ?)", kMaxNewPages);
    if (fresh == 0 || (fresh < kMaxNewPages && SteadyClock::now() - last < interval)) continue;
    if (take_checkpoint(db, threads) > 0 && !std::exchange(is_searchable, true))
      log("The first pages can be searched, and more will follow");
    interval = std::min(interval * 3 / 2, kMaxCheckpointInterval);
    last = SteadyClock::now();
  }
}

}  // namespace

std::unique_ptr<Checkpoints> Checkpoints::start_if_first(Database& db, unsigned threads, Log log) {
  return has_final_ranks(db) ? nullptr : std::make_unique<Checkpoints>(db.path(), threads, std::move(log));
}

Checkpoints::Checkpoints(const std::string& path, unsigned threads, Log log)
    : thread_([path, threads, log = std::move(log)](const std::stop_token& stop) {
        try {
          Database db(path);
          take_checkpoints(stop, db, std::max(1U, threads - 1), log);
        } catch (const Interrupted&) {
          return;
        } catch (const std::exception& error) {
          log(fmt::format("The pages will be indexed when the crawl ends, since a checkpoint failed: {}",
                          error.what()));
        }
      }) {}

}  // namespace ragno
