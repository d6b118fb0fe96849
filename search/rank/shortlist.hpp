#pragma once

#include <optional>
#include <string>

#include "search/index_reader.hpp"

namespace ragno {

/// Top-k pruning with impact tiers (champion lists), for a query that matches very many pages. Only the
/// matches in which one of the query's words has a high weight are scored.
struct Shortlist {
  /// A shortlist is used only for results down to `kMaxPosition`, and only if at least `kMinFound` of its
  /// pages match.
  static constexpr std::size_t kMaxPosition = 20;
  static constexpr std::size_t kMinFound = 20;
  /// Fewer matches than this are all scored.
  static constexpr double kMinMatchesToPrune = 800;

  /// Returns `std::nullopt` if scoring every match is about as fast. Pages that match the FTS5 expression
  /// `always_included` are never pruned.
  static std::optional<Shortlist> make(const Plan& plan, IndexReader& index,
                                       const std::string& always_included);

  /// Whether the `matches` up to `node`, in the order of their ids, predict enough in all to be worth
  /// pruning. It is false once so many ids have passed that starting again would cost more than it saves.
  static bool predicts_many(std::size_t matches, UrlId node, const IndexReader& index);

  std::size_t estimate_total(std::size_t found) const;

  std::string expression;
  double fraction_of_matches;
  std::size_t max_matches;
};

}  // namespace ragno
