#pragma once

#include "ranker/structure/bidirectional_graph.hpp"

namespace ragno {

/// The length of the longest finite shortest path, both following the links' direction and ignoring it.
struct Diameter {
  std::size_t directed;
  std::size_t undirected;
  bool is_exact;  ///< Otherwise both are lower bounds.
};

/// A search from every node costs about nodes * (nodes + links). Up to this cost it takes seconds.
inline constexpr double kMaxExactDiameterWork = 2e10;

/// Returns the exact diameters if that costs at most `max_work`, and lower bounds otherwise.
Diameter diameter(const BidirectionalGraph& links, double max_work = kMaxExactDiameterWork);

}  // namespace ragno
