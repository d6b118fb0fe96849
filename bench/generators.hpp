#pragma once

// Seeded graphs, the same on every run. None has self-links or a node without any link.

#include "ranker/graph/graph.hpp"

namespace ragno::bench {

/// Generates a graph with about ten links per page. Hosts have power-law sizes and consecutive numbers. Pages
/// link to their host's menu, to their neighbours, and occasionally to other hosts. A fifth of the hosts link
/// to no other, and a sixth of the pages are sinks. Those closed hosts are what makes real crawls slow to
/// converge.
Graph web_like_graph(Node pages);

/// Generates Graph500's R-MAT with 2^scale nodes and 16 links each. It is shuffled, so it has no locality.
Graph rmat_graph(int scale);

Graph without_isolated_nodes(Graph graph);

/// Returns the graph after one page in a hundred has had one link, and a tenth of the others, retargeted.
Graph with_some_pages_changed(const Graph& graph);

}  // namespace ragno::bench
