#pragma once

#include <functional>
#include <vector>

#include "ranker/graph/graph.hpp"

namespace ragno {

/// A link as it was found, in eight bytes.
struct RawLink {
  RawLink() = default;
  RawLink(Node from, Node to, bool navigation = false)
      : source_and_kind((from << 1) | (navigation ? 1 : 0)), target(to) {}

  Node source() const { return source_and_kind >> 1; }
  bool is_navigation() const { return (source_and_kind & 1) != 0; }

  std::uint32_t source_and_kind = 0;
  Node target = 0;
};

/// In pieces, so that several threads can collect them and none is ever copied to grow.
using RawLinks = std::vector<std::vector<RawLink>>;

struct BuildOptions {
  bool keep_self_links = false;
  bool transpose = false;
};

struct DroppedLinks {
  std::size_t repeated = 0;
  std::size_t self = 0;
};

/// Repeated links count once, and as navigation only if all of them are.
Graph build_graph(Node nodes, RawLinks links, const BuildOptions& options = {},
                  DroppedLinks* dropped = nullptr);

RawLinks links_of(const Graph& graph);

/// With every edge turned round: its `sources_of` are the original's targets.
Graph reversed(const Graph& graph);

/// The graph among `kept`, which is in rising order. Node i is `kept[i]`.
Graph subgraph(const Graph& graph, const std::vector<Node>& kept);

/// Without the edges that `is_dropped(source, target, is_navigation)` holds for.
Graph without_edges(const Graph& graph, const std::function<bool(Node, Node, bool)>& is_dropped);

}  // namespace ragno
