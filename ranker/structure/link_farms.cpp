#include "ranker/structure/link_farms.hpp"

#include <algorithm>

#include "ranker/measure.hpp"

namespace ragno {
namespace {

constexpr std::size_t kLeastBoosters = 10;
constexpr Node kMostLinksOfBooster = 3;
constexpr double kLeastMass = 0.6;

/// The sources of `target` that exist for its sake, if they are most of its sources. Pages that the rest of
/// the site links to are no boosters.
std::vector<Node> boosters_of(const Graph& graph, Node target) {
  const auto sources = graph.sources_of(target);
  std::vector<Node> star;
  std::vector<Node> clique;
  for (const Node source : sources) {
    const std::size_t in_links = graph.sources_of(source).size();
    const Node out_links = graph.out_degree[source];
    if (out_links <= kMostLinksOfBooster && in_links <= kMostLinksOfBooster) star.push_back(source);
    if (out_links <= sources.size() && 10 * std::min<std::size_t>(in_links, out_links) >= 8 * sources.size())
      clique.push_back(source);
  }
  const auto are_most = [&](const std::vector<Node>& some) {
    return some.size() >= kLeastBoosters && 3 * some.size() >= 2 * sources.size();
  };
  if (are_most(star)) return star;
  if (!are_most(clique)) return {};
  // Pages that share a menu link to each other too, but that is navigation.
  const Node member = clique.front();
  std::size_t inner_links = 0;
  for (std::size_t edge = graph.offsets[member]; edge < graph.offsets[member + 1]; ++edge)
    inner_links +=
        !graph.is_navigation(edge) && std::ranges::binary_search(clique, graph.sources[edge]) ? 1 : 0;
  return 10 * inner_links >= 7 * clique.size() ? clique : std::vector<Node>();
}

}  // namespace

std::vector<FarmPage> find_link_farms(const Graph& graph, const Scores& trusted) {
  if (trusted.empty()) return {};
  std::vector<Node> shaped;
  for (Node node = 0; node < graph.nodes(); ++node) {
    if (graph.sources_of(node).size() >= kLeastBoosters && !boosters_of(graph, node).empty())
      shaped.push_back(node);
  }
  if (shaped.empty()) return {};
  std::ranges::stable_sort(shaped, std::greater(), [&](Node node) { return graph.sources_of(node).size(); });

  const Scores mass = compute(Measure::spam_mass, {graph}, trusted, {.tolerance = 1e-6}).scores;
  std::vector<FarmPage> pages;
  std::vector<bool> is_listed(graph.nodes());
  for (const Node target : shaped) {
    if (mass[target] < kLeastMass || is_listed[target]) continue;
    std::vector<Node> members = boosters_of(graph, target);
    members.push_back(target);
    for (const Node member : members) {
      if (is_listed[member] || mass[member] < kLeastMass) continue;
      is_listed[member] = true;
      pages.push_back({member, target, mass[target]});
    }
  }
  return pages;
}

}  // namespace ragno
