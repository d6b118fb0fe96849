#include "ranker/solve/blocks.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <numeric>

namespace ragno {
namespace {

constexpr std::size_t kBlockNodes = 1 << 14;
constexpr std::size_t kBlockEdges = 1 << 18;

/// A sweep spends as long on a node as on this many edges.
constexpr std::size_t kEdgesPerNode = 12;

/// One set of a block's edges, row by row in the order of the nodes.
template <class Index>
struct Draft {
  std::vector<Index> sources;
  std::vector<std::uint32_t> ends;

  void reset(std::size_t rows, std::size_t edges) {
    ends.assign(rows + 1, 0);
    if (sources.size() <= edges) sources.resize(edges + 1);
  }
  std::uint32_t degree(std::size_t row) const { return ends[row + 1] - ends[row]; }
  std::span<const Index> row(std::size_t row) const { return {sources.data() + ends[row], degree(row)}; }

  /// A counting sort. Long rows stay in their order: one misprediction is nothing to them.
  std::vector<Slot> rows_by_degree() const {
    constexpr std::uint32_t kLong = 255;
    std::array<std::uint32_t, kLong + 2> starts{};
    std::vector<Slot> order(ends.size() - 1);
    for (std::size_t i = 0; i < order.size(); ++i) ++starts[std::min(degree(i), kLong) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::size_t i = 0; i < order.size(); ++i)
      order[starts[std::min(degree(i), kLong)]++] = static_cast<Slot>(i);
    return order;
  }
};

void extend(std::vector<Run>& runs, std::uint32_t degree) {
  if (runs.empty() || runs.back().degree != degree) runs.push_back({degree, 0});
  ++runs.back().rows;
}

/// One thread's scratch space for rearranging blocks.
class Arranger {
 public:
  Arranger(Graph& graph, bool navigation_apart) : graph_(graph), navigation_apart_(navigation_apart) {}

  void arrange(Block& block, Node size) {
    split(block.first, size);
    block.node_at = inner_.rows_by_degree();
    block.repays_second_pass = 3 * inner_.ends.back() > outer_.ends.back() + navigation_.ends.back();
    block.work = (kEdgesPerNode * size) + inner_.ends.back() + outer_.ends.back() + navigation_.ends.back();
    slot_of_.resize(size);
    for (std::size_t slot = 0; slot < size; ++slot) slot_of_[block.node_at[slot]] = static_cast<Slot>(slot);

    Node* place = graph_.sources.data() + graph_.offsets[block.first];
    place = write(outer_, block.outer, place);
    if (navigation_apart_) place = write(navigation_, block.navigation, place);

    auto* bytes = reinterpret_cast<std::byte*>(place);
    block.inner_sources = bytes;
    for (const Slot row : block.node_at) {
      extend(block.inner_runs, inner_.degree(row));
      for (const Slot source : inner_.row(row)) {
        std::memcpy(bytes, &slot_of_[source], sizeof(Slot));
        bytes += sizeof(Slot);
      }
    }
  }

 private:
  // Each source is written to every draft, and only the right one moves on: there is no branch to miss.
  void split(Node first, Node size) {
    const std::size_t edges = graph_.offsets[first + size] - graph_.offsets[first];
    inner_.reset(size, edges);
    outer_.reset(size, edges);
    navigation_.reset(size, navigation_apart_ ? edges : 0);
    std::uint32_t inner = 0;
    std::uint32_t outer = 0;
    std::uint32_t navigation = 0;
    for (Node row = 0; row < size; ++row) {
      for (std::size_t edge = graph_.offsets[first + row]; edge < graph_.offsets[first + row + 1]; ++edge) {
        const Node source = graph_.sources[edge];
        if (navigation_apart_ && graph_.navigation[edge] != 0) {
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

  Node* write(const Draft<Node>& draft, Block::Gathered& gathered, Node* place) const {
    gathered.sources = place;
    for (const Slot row : draft.rows_by_degree()) {
      if (draft.degree(row) == 0) continue;
      extend(gathered.runs, draft.degree(row));
      gathered.slots.push_back(slot_of_[row]);
      for (const Node source : draft.row(row)) *place++ = source;
    }
    return place;
  }

  Graph& graph_;
  bool navigation_apart_;
  Draft<Slot> inner_;
  Draft<Node> outer_;
  Draft<Node> navigation_;
  std::vector<Slot> slot_of_;
};

}  // namespace

BlockedGraph::BlockedGraph(Graph graph, bool navigation_apart) {
  std::vector<Node> sizes;
  for (Node first = 0; first < graph.nodes(); first += sizes.back()) {
    const auto begin = graph.offsets.begin() + first;
    const auto most = static_cast<std::ptrdiff_t>(std::min<std::size_t>(kBlockNodes, graph.nodes() - first));
    sizes.push_back(
        static_cast<Node>(std::lower_bound(begin + 1, begin + most, *begin + kBlockEdges) - begin));
    blocks_.push_back({.first = first});
  }
#pragma omp parallel if (blocks_.size() > 1)
  {
    Arranger arranger(graph, navigation_apart && !graph.navigation.empty());
#pragma omp for schedule(dynamic)
    for (std::size_t i = 0; i < blocks_.size(); ++i) arranger.arrange(blocks_[i], sizes[i]);
  }
  memory_ = std::move(graph.sources);
}

}  // namespace ragno
