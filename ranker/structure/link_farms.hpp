#pragma once

#include <vector>

#include "ranker/graph/graph.hpp"

namespace ragno {

struct FarmPage {
  Node node;
  Node target;       ///< The page that the farm lifts.
  double spam_mass;  ///< The target's.
};

/// The pages of link farms, targets included. A farm has a target whose rank trust does not explain, and many
/// boosters that link to little else, or only to each other. `trusted` sums to 1; if it is empty, nothing is
/// a farm.
std::vector<FarmPage> find_link_farms(const Graph& graph, const Scores& trusted);

}  // namespace ragno
