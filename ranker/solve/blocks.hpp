#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ranker/graph/graph.hpp"

namespace ragno {

/// A position within a block.
using Slot = std::uint16_t;

/// A run of consecutive rows that have the same degree.
struct Run {
  std::uint32_t degree;
  std::uint32_t rows;
};

/// A cache block: consecutive nodes whose scores fit together in the processor's nearest caches.
///
/// Summing a row costs little compared with mispredicting where it ends. So the rows of each set of edges are
/// sorted by degree, and the loop over them repeats one length many times.
struct Block {
  /// Edges whose sources' values are gathered from the whole graph's vector. Empty rows are omitted.
  struct Gathered {
    std::vector<Run> runs;
    std::vector<Slot> slots;  ///< Each row's target.
    std::span<Node> sources;  ///< Each is its block's `first` plus its slot.
  };

  Node first = 0;
  std::size_t work = 0;       ///< The estimated cost of a sweep, in edges.
  std::vector<Slot> node_at;  ///< Slot s holds node `first + node_at[s]`.

  // Edges within the block, which are the majority on the web. Row s is slot s, and sources are slots too.
  std::vector<Run> inner_runs;
  const std::byte* inner_sources = nullptr;
  bool is_worth_second_pass = false;

  Gathered outer;
  Gathered navigation;  ///< All navigation edges, if they have a weight of their own.

  std::size_t size() const { return node_at.size(); }
};

/// A graph rearranged in place into cache blocks. The arrangement depends on the graph alone.
class BlockedGraph {
 public:
  BlockedGraph(Graph graph, bool separate_navigation);
  BlockedGraph(const BlockedGraph&) = delete;
  BlockedGraph& operator=(const BlockedGraph&) = delete;

  std::span<const Block> blocks() const { return blocks_; }

 private:
  std::vector<Node> memory_;
  std::vector<Block> blocks_;
};

}  // namespace ragno
