#pragma once

// Stores the scores of a run in two orders: by node and by position. Each table row packs many scores, since
// a row for each would take far longer to write than the ranks take to compute.

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "schema/connection.hpp"
#include "schema/ids.hpp"

namespace ragno {

enum class RunId : std::int64_t {};

struct RankEntry {
  std::size_t position = 0;  ///< Counts from 1. Zero if the run did not rank the URL.
  double score = 0;
};

/// `entries` is indexed by URL id, and `order` starts with the best node. Both of these functions require a
/// write transaction.
void write_scores(Connection& db, RunId run, std::span<const RankEntry> entries,
                  std::span<const UrlId> order);
void delete_scores(Connection& db, RunId run);

/// Returns std::nullopt if the run did not rank `node`.
std::optional<RankEntry> rank_entry_of(Connection& db, RunId run, UrlId node);
/// Reads the entries of the ids from `first` on. An id that is not ranked gets position 0.
void read_rank_entries(Connection& db, RunId run, UrlId first, std::span<RankEntry> entries);

/// Returns a run's entries, indexed by URL id.
std::vector<RankEntry> rank_entries_of(Connection& db, RunId run);

/// Visits the nodes from the best down, until `visit` returns false.
void for_each_in_order(Connection& db, RunId run, const std::function<bool(UrlId)>& visit);

}  // namespace ragno
