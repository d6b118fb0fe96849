#include "ranker/structure/degrees.hpp"

namespace ragno {

DegreeDistribution DegreeDistribution::of_in_links(const Graph& graph) {
  DegreeDistribution degrees{{}, graph.nodes()};
  for (Node node = 0; node < graph.nodes(); ++node) ++degrees.counts[graph.sources_of(node).size()];
  return degrees;
}

DegreeDistribution DegreeDistribution::of_out_links(const Graph& graph) {
  DegreeDistribution degrees{{}, graph.nodes()};
  for (const Node degree : graph.out_degree) ++degrees.counts[degree];
  return degrees;
}

std::size_t DegreeDistribution::median() const {
  std::size_t passed = 0;
  for (const auto& [degree, count] : counts) {
    passed += count;
    if (2 * passed >= nodes) return degree;
  }
  return 0;
}

}  // namespace ragno
