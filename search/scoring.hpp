#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "indexer/text_index.hpp"

namespace ragno {

/// BM25F (Robertson, Zaragoza and Taylor, 2004): a phrase's counts are weighted and set against each
/// field's length, summed, and only then saturated, so that repeating a word in many fields gains little.
class TextScorer {
 public:
  /// `pages_with` has, for each phrase of the query, the number of pages that hold it.
  TextScorer(const TextStatistics& statistics, const std::vector<std::size_t>& pages_with);

  double score(std::span<const PerField<std::uint32_t>> counts, const PerField<double>& lengths) const;

  /// What PageRank adds to the text score. It is bounded, so it orders pages that match about as well and
  /// never lifts a poor match over a good one. `relative_rank` is 1 for the average page.
  double rank_bonus(double relative_rank) const;

 private:
  PerField<double> mean_length_;
  std::vector<double> rarity_;
};

}  // namespace ragno
