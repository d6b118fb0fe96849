#pragma once

#include "ranker/solve/ranking.hpp"

namespace ragno {

enum class HitsScore : std::uint8_t { hub, authority };

/// Kleinberg's hubs and authorities, from all ones, each summing to 1. How fast they settle depends on the
/// graph, so the error is estimated from the shrinking of the steps and no bound is proven.
Ranking hits(const Graph& graph, HitsScore wanted, double navigation_weight, const SolveOptions& options);

}  // namespace ragno
