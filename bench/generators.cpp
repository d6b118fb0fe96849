#include "bench/generators.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "ranker/graph/build.hpp"
#include "ranker/graph/components.hpp"

namespace ragno::bench {
namespace {

class Builder {
 public:
  double uniform() { return static_cast<double>(random_() >> 11) * 0x1p-53; }
  Node below(Node limit) { return static_cast<Node>(uniform() * limit); }
  /// Low numbers are much likelier.
  Node skewed_below(Node limit) { return static_cast<Node>(std::pow(uniform(), 3) * limit); }
  Node pareto(double min_value, double exponent, double max_value) {
    return static_cast<Node>(std::min(min_value / std::pow(1 - uniform(), 1 / exponent), max_value));
  }

  void link(Node source, Node target) {
    constexpr std::size_t kPiece = 1 << 20;
    if (links_.empty() || links_.back().size() == kPiece) links_.emplace_back().reserve(kPiece);
    links_.back().emplace_back(source, target);
  }

  Graph finish(Node nodes) { return without_isolated_nodes(build_graph(nodes, std::move(links_))); }

 private:
  std::mt19937_64 random_{1};
  RawLinks links_;
};

}  // namespace

Graph web_like_graph(Node pages) {
  Builder web;
  std::vector<Node> homes{0};
  while (homes.back() < pages) homes.push_back(std::min(pages, homes.back() + web.pareto(20, 1.1, 200'000)));
  const auto hosts = static_cast<Node>(homes.size() - 1);

  for (Node host = 0; host < hosts; ++host) {
    const Node home = homes[host];
    const Node size = homes[host + 1] - home;
    const Node menu = std::min(size, 1 + web.below(6));
    const double external_share = web.uniform() < 0.2 ? 0 : 0.12;
    for (Node page = 0; page < size; ++page) {
      if (page > 0) web.link(home + ((page - 1) / 8), home + page);  // The tree by which a crawl found it.
      if (page > size / 8 && web.uniform() < 0.19) continue;
      for (Node item = 0; item < menu; ++item) web.link(home + page, home + item);
      for (Node count = web.pareto(4.6, 1.9, 1000); count > 0; --count) {
        const double kind = web.uniform();
        if (kind < external_share) {
          const Node other = web.skewed_below(hosts);
          web.link(home + page, homes[other] + web.skewed_below(homes[other + 1] - homes[other]));
        } else {
          web.link(home + page, home + (kind < 0.7 ? (page + web.below(40)) % size : web.skewed_below(size)));
        }
      }
    }
  }
  return web.finish(pages);
}

Graph rmat_graph(int scale) {
  Builder graph;
  const Node nodes = Node{1} << scale;
  std::vector<Node> shuffled(nodes);
  std::iota(shuffled.begin(), shuffled.end(), 0);
  for (Node i = 1; i < nodes; ++i) std::swap(shuffled[i], shuffled[graph.below(i + 1)]);
  for (std::size_t count = std::size_t{16} * nodes; count > 0; --count) {
    Node source = 0;
    Node target = 0;
    for (int bit = 0; bit < scale; ++bit) {
      const double quadrant = graph.uniform();  // 0.57, 0.19, 0.19 and 0.05.
      source = (2 * source) + (quadrant >= 0.76 ? 1 : 0);
      target = (2 * target) + ((quadrant >= 0.57 && quadrant < 0.76) || quadrant >= 0.95 ? 1 : 0);
    }
    graph.link(shuffled[source], shuffled[target]);
  }
  return graph.finish(nodes);
}

Graph without_isolated_nodes(Graph graph) {
  const auto linked = nodes_where(graph.nodes(), [&](Node node) {
    return graph.out_degree[node] > 0 || !graph.sources_of(node).empty();
  });
  return linked.size() == graph.nodes() ? std::move(graph) : subgraph(graph, linked);
}

Graph with_some_pages_changed(const Graph& graph) {
  Builder random;
  RawLinks links = links_of(graph);
  std::vector<bool> has_changed(graph.nodes());
  for (RawLink& link : links[0]) {
    const Node source = link.source();
    if (source % 100 != 0 || (has_changed[source] && random.uniform() > 0.1)) continue;
    has_changed[source] = true;
    link.target = random.below(graph.nodes());
  }
  return build_graph(graph.nodes(), std::move(links));
}

}  // namespace ragno::bench
