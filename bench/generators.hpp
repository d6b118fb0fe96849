#pragma once

// Seeded graphs, the same on every run. None has self-links or a node without any link.

#include "ranker/graph/graph.hpp"

namespace ragno::bench {

/// About ten links a page. Hosts have power-law sizes and consecutive numbers. Pages link to their host's
/// menu, to their neighbours, and now and then to other hosts; a fifth of the hosts link to no other, and a
/// sixth of the pages are sinks. Those closed hosts are what makes real crawls slow to converge.
Graph web_like_graph(Node pages);

/// Graph500's R-MAT with 2^scale nodes and 16 links each, shuffled: it has no locality at all.
Graph rmat_graph(int scale);

/// `copies` of a graph side by side, with a twentieth of the links moved to the same page in another copy.
Graph crossed_copies(const Graph& graph, Node copies);

/// After one page in a hundred has had a tenth of its links, and at least one, pointed elsewhere.
Graph with_some_pages_changed(const Graph& graph);

}  // namespace ragno::bench
