#pragma once

#include <map>

#include "ranker/graph/graph.hpp"

namespace ragno {

/// How many nodes have each degree. The graph must have a node.
struct DegreeDistribution {
  static DegreeDistribution of_in_links(const Graph& graph);
  static DegreeDistribution of_out_links(const Graph& graph);

  std::size_t nodes_with(std::size_t degree) const { return counts.contains(degree) ? counts.at(degree) : 0; }
  std::size_t largest() const { return counts.rbegin()->first; }
  std::size_t median() const;

  std::map<std::size_t, std::size_t> counts;
  std::size_t nodes = 0;
};

}  // namespace ragno
