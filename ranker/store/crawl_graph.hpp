#pragma once

#include <vector>

#include "ranker/graph/names.hpp"
#include "ranker/solve/measure.hpp"
#include "ranker/store/rank_runs.hpp"
#include "ranker/structure/link_farms.hpp"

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

/// Writes a run in one transaction, so readers see the old or the new, never a mix. `farms`, if given,
/// replace the stored ones.
void store_run(Database& db, const RankRun& run, const CrawlGraph& crawl, const Scores& scores,
               const std::vector<Node>& order,
               const std::optional<std::vector<FarmPage>>& farms = std::nullopt);

}  // namespace ragno
