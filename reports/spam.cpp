#include "reports/spam.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "ranker/stored_ranks.hpp"

namespace ragno {
namespace {

// Any page far from the seeds has a high mass. Only one that also ranks well has gained from it.
constexpr double kLeastMass = 0.5;
constexpr double kLeastRelativeRank = 2;

Scores spam_masses(Database& db, const CrawlGraph& crawl) {
  const auto runs = latest_runs(db, Measure::spam_mass, 1);
  if (!runs.empty() && !is_outdated(db, runs.front())) return crawl.stored_scores(db, Measure::spam_mass);
  const Scores trusted = crawl.seed_shares(db);
  if (trusted.empty())
    throw Error(
        "no seed of this crawl is a page to trust. Run `ragno rank --measure spam-mass --trusted FILE`");
  return compute(Measure::spam_mass, {crawl.named.graph}, trusted, {}).scores;
}

}  // namespace

std::vector<SpamSuspect> find_spam(Database& db) {
  const CrawlGraph crawl = CrawlGraph::load(db);
  const Scores masses = spam_masses(db, crawl);
  const Scores ranks = compute(Measure::pagerank, {crawl.named.graph}, {}, {}).scores;
  std::vector<SpamSuspect> suspects;
  for (Node node = 0; node < ranks.size(); ++node) {
    const double relative_rank = ranks[node] * static_cast<double>(ranks.size());
    if (masses[node] >= kLeastMass && relative_rank >= kLeastRelativeRank)
      suspects.push_back({crawl.ids[node], masses[node], relative_rank});
  }
  std::ranges::stable_sort(suspects, std::greater(),
                           [](const SpamSuspect& it) { return it.mass * it.relative_rank; });
  return suspects;
}

}  // namespace ragno
