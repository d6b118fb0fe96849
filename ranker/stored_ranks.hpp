#pragma once

// Where the ranker meets the database, with score_table.hpp. All else in this folder works on graphs in
// memory.

#include <optional>
#include <string>
#include <vector>

#include "ranker/graph/names.hpp"
#include "ranker/measure.hpp"
#include "ranker/score_table.hpp"
#include "ranker/structure/link_farms.hpp"
#include "schema/database.hpp"
#include "schema/ids.hpp"

namespace ragno {

/// A crawl's web graph as of one moment. Its nodes are named by their URLs.
struct CrawlGraph {
  /// Throws Error if the crawl has no index, or no page.
  static CrawlGraph load(Database& db, const BuildOptions& options = {});

  /// The last stored run of a measure, with the mean for pages that are new; empty if there is none.
  Scores stored_scores(Database& db, Measure measure) const;

  /// Equal shares for the nodes that the seeds count for; empty if there is none.
  Scores seed_shares(Database& db) const;

  NamedGraph named;
  std::vector<UrlId> ids;     ///< Of each node.
  std::vector<Node> node_of;  ///< By the value of an id. `kNoNode` for other URLs.
  std::int64_t version = 0;

  static constexpr Node kNoNode = ~Node{0};
};

/// How a run was made, as the flags that would repeat it. Empty for the defaults.
struct RunSettings {
  std::string flags;
  double damping = 0.85;
  double navigation_weight = 1;
  bool follows_links = true;  ///< Whether a page's score is its jumps plus what its in-links bring.
};

struct RankRun {
  RunId id;
  std::string measure;
  RunSettings settings;
  std::string method;
  std::int64_t graph_version;
  std::size_t nodes;
  std::size_t edges;
  std::size_t iterations;
  std::optional<double> error_bound;
  double seconds;
  Timestamp finished_at;
};

/// As `write_scores`, with the run's record. The run before keeps its scores, and older ones only their
/// record. A run without an id takes the next.
void write_run(Database& db, const RankRun& run, std::span<const Place> places, std::span<const UrlId> order);

/// Writes a run in one transaction, so readers see the old or the new, never a mix. `farms`, if given,
/// replace the stored ones.
void store_run(Database& db, const RankRun& run, const CrawlGraph& crawl, const Scores& scores,
               const std::vector<Node>& order,
               const std::optional<std::vector<FarmPage>>& farms = std::nullopt);

/// The latest first.
std::vector<RankRun> latest_runs(Database& db, Measure measure, std::size_t most);

/// Whether the graph has changed since the run.
bool is_outdated(Database& db, const RankRun& run);

}  // namespace ragno
