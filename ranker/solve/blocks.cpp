#include "ranker/solve/blocks.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <memory>
#include <numeric>

namespace ragno {
namespace {

constexpr std::size_t kMaxBlockNodes = 1 << 14;
constexpr std::size_t kTargetBlockEdges = 1 << 18;

/// A sweep spends as long on a node as on this many edges.
constexpr std::size_t kEdgesPerNode = 12;

/// One class of a block's edges (inner, outer or navigation), as CSR rows in node order.
template <class Index>
struct EdgeBuffer {
  std::vector<Index> sources;
  std::vector<std::uint32_t> ends;

  void reset(std::size_t rows, std::size_t edges) {
    ends.assign(rows + 1, 0);
    if (sources.size() <= edges) sources.resize(edges + 1);
  }
  std::uint32_t degree(std::size_t row) const { return ends[row + 1] - ends[row]; }
  std::span<const Index> row(std::size_t row) const { return {sources.data() + ends[row], degree(row)}; }

  /// Orders the rows by degree, with a counting sort. Long rows keep their order, since one branch
  /// misprediction is negligible for them.
  std::vector<Slot> rows_by_degree() const {
    constexpr std::uint32_t kMaxSortedDegree = 255;
    std::array<std::uint32_t, kMaxSortedDegree + 2> starts{};
    std::vector<Slot> order(ends.size() - 1);
    for (std::size_t i = 0; i < order.size(); ++i) ++starts[std::min(degree(i), kMaxSortedDegree) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::size_t i = 0; i < order.size(); ++i)
      order[starts[std::min(degree(i), kMaxSortedDegree)]++] = static_cast<Slot>(i);
    return order;
  }
};

void append_to_runs(std::vector<Run>& runs, std::uint32_t degree) {
  if (runs.empty() || runs.back().degree != degree) runs.push_back({degree, 0});
  ++runs.back().rows;
}

/// One thread's scratch space for rearranging blocks.
class BlockBuilder {
 public:
  BlockBuilder(Graph& graph, bool separate_navigation)
      : graph_(graph), separate_navigation_(separate_navigation) {}

  void build(Block& block, Node size) {
    split(block.first, size);
    block.node_at = inner_.rows_by_degree();
    block.is_worth_second_pass = 3 * inner_.ends.back() > outer_.ends.back() + navigation_.ends.back();
    block.work = (kEdgesPerNode * size) + inner_.ends.back() + outer_.ends.back() + navigation_.ends.back();
    slot_of_.resize(size);
    for (std::size_t slot = 0; slot < size; ++slot) slot_of_[block.node_at[slot]] = static_cast<Slot>(slot);

    Node* out = graph_.sources.data() + graph_.offsets[block.first];
    out = write(outer_, block.outer, out);
    if (separate_navigation_) out = write(navigation_, block.navigation, out);

    auto* bytes = reinterpret_cast<std::byte*>(out);
    block.inner_sources = bytes;
    for (const Slot row : block.node_at) {
      append_to_runs(block.inner_runs, inner_.degree(row));
      for (const Slot source : inner_.row(row)) {
        std::memcpy(bytes, &slot_of_[source], sizeof(Slot));
        bytes += sizeof(Slot);
      }
    }
  }

 private:
  // This is branch-free: each source is written to both buffers, and only the right one advances.
  void split(Node first, Node size) {
    const std::size_t edges = graph_.offsets[first + size] - graph_.offsets[first];
    inner_.reset(size, edges);
    outer_.reset(size, edges);
    navigation_.reset(size, separate_navigation_ ? edges : 0);
    std::uint32_t inner = 0;
    std::uint32_t outer = 0;
    std::uint32_t navigation = 0;
    for (Node row = 0; row < size; ++row) {
      for (std::size_t edge = graph_.offsets[first + row]; edge < graph_.offsets[first + row + 1]; ++edge) {
        const Node source = graph_.sources[edge];
        if (separate_navigation_ && graph_.navigation[edge] != 0) {
          navigation_.sources[navigation++] = source;
          continue;
        }
        const std::uint32_t is_inner = source - first < size ? 1 : 0;
        inner_.sources[inner] = static_cast<Slot>(source - first);
        outer_.sources[outer] = source;
        inner += is_inner;
        outer += 1 - is_inner;
      }
      inner_.ends[row + 1] = inner;
      outer_.ends[row + 1] = outer;
      navigation_.ends[row + 1] = navigation;
    }
  }

  Node* write(const EdgeBuffer<Node>& buffer, Block::Gathered& gathered, Node* out) const {
    Node* const first = out;
    for (const Slot row : buffer.rows_by_degree()) {
      if (buffer.degree(row) == 0) continue;
      append_to_runs(gathered.runs, buffer.degree(row));
      gathered.slots.push_back(slot_of_[row]);
      for (const Node source : buffer.row(row)) *out++ = source;
    }
    gathered.sources = {first, out};
    return out;
  }

  Graph& graph_;
  bool separate_navigation_;
  EdgeBuffer<Slot> inner_;
  EdgeBuffer<Node> outer_;
  EdgeBuffer<Node> navigation_;
  std::vector<Slot> slot_of_;
};

}  // namespace

BlockedGraph::BlockedGraph(Graph graph, bool separate_navigation) {
  std::vector<Node> sizes;
  for (Node first = 0; first < graph.nodes(); first += sizes.back()) {
    const auto begin = graph.offsets.begin() + first;
    const auto max_size =
        static_cast<std::ptrdiff_t>(std::min<std::size_t>(kMaxBlockNodes, graph.nodes() - first));
    sizes.push_back(
        static_cast<Node>(std::lower_bound(begin + 1, begin + max_size, *begin + kTargetBlockEdges) - begin));
    blocks_.push_back({.first = first});
  }
  const auto positions = std::make_unique_for_overwrite<Node[]>(graph.nodes());
#pragma omp parallel if (blocks_.size() > 1)
  {
    BlockBuilder builder(graph, separate_navigation && !graph.navigation.empty());
#pragma omp for schedule(dynamic)
    for (std::size_t i = 0; i < blocks_.size(); ++i) {
      Block& block = blocks_[i];
      builder.build(block, sizes[i]);
      for (Node slot = 0; slot < sizes[i]; ++slot)
        positions[block.first + block.node_at[slot]] = block.first + slot;
    }
#pragma omp for schedule(dynamic)
    for (const Block& block : blocks_) {
      for (const auto sources : {block.outer.sources, block.navigation.sources}) {
        for (Node& source : sources) source = positions[source];
      }
    }
  }
  memory_ = std::move(graph.sources);
}

}  // namespace ragno
