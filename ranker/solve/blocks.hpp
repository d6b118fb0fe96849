#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ranker/graph/graph.hpp"

namespace ragno {

/// A position within a block.
using Slot = std::uint16_t;

/// Rows that have the same number of edges.
struct Run {
  std::uint32_t degree;
  std::uint32_t rows;
};

/// Consecutive nodes whose scores fit in the processor's nearest caches together.
///
/// Summing a row costs little beside mispredicting where it ends. So each set of edges has its rows in
/// order of length, and the loop over them repeats one length many times.
struct Block {
  /// Edges whose sources are read from the whole graph's vector. Rows without any are left out.
  struct Gathered {
    std::vector<Run> runs;
    std::vector<Slot> slots;  ///< Each row's target.
    const Node* sources = nullptr;
  };

  Node first = 0;
  std::size_t work = 0;       ///< Roughly, in edges.
  std::vector<Slot> node_at;  ///< Slot s holds node `first + node_at[s]`.

  // Edges within the block, which are most on the web. Row s is slot s, and sources are slots too.
  std::vector<Run> inner_runs;
  const std::byte* inner_sources = nullptr;
  bool repays_second_pass = false;

  Gathered outer;
  Gathered navigation;  ///< Wherever they come from, if they have a weight of their own.

  std::size_t size() const { return node_at.size(); }
};

/// A graph rearranged into blocks, in the memory that it had. The arrangement depends on the graph alone.
class BlockedGraph {
 public:
  BlockedGraph(Graph graph, bool navigation_apart);
  BlockedGraph(const BlockedGraph&) = delete;
  BlockedGraph& operator=(const BlockedGraph&) = delete;

  std::span<const Block> blocks() const { return blocks_; }

 private:
  std::vector<Node> memory_;
  std::vector<Block> blocks_;
};

}  // namespace ragno
