#include "search/rank/hits_retriever.hpp"

#include <unordered_map>

#include "ranker/graph/build.hpp"
#include "ranker/solve/hits.hpp"
#include "schema/json_array.hpp"
#include "search/rank/folding.hpp"
#include "search/rank/node_sets.hpp"

namespace ragno {
namespace {

constexpr std::size_t kRoots = 200;
constexpr std::size_t kNeighboursEachWay = 50;

/// Lists a node's targets without the menu entries that most pages of a large crawl link to, which would win
/// every query.
class Targets {
 public:
  explicit Targets(Database& db) : db_(db), nodes_(db.get_meta<std::size_t>("nodes").value_or(0)) {}

  std::vector<UrlId> of(UrlId node) {
    std::vector<UrlId> targets;
    for (const auto [content, navigation] : db_.rows<std::string_view, std::string_view>(
             "SELECT content, navigation FROM adjacency WHERE node = ?", node)) {
      for_each_id(content, [&](UrlId target) { targets.push_back(target); });
      for_each_id(navigation, [&](UrlId target) {
        if (!is_everywhere(target)) targets.push_back(target);
      });
    }
    return targets;
  }

 private:
  bool is_everywhere(UrlId node) {
    constexpr std::size_t kMinLinks = 30;
    const auto [known, is_new] = is_everywhere_.try_emplace(node);
    if (is_new)
      known->second =
          db_.count("SELECT in_links FROM node WHERE id = ?", node) > std::max(kMinLinks, nodes_ / 2);
    return known->second;
  }

  Database& db_;
  std::size_t nodes_;
  std::unordered_map<UrlId, bool> is_everywhere_;
};

}  // namespace

Candidates HitsRetriever::retrieve(const Search& search) const {
  IndexReader& index = search.index;
  Candidates roots = root_set_.retrieve(search);
  fold_and_sort(roots, kRoots);
  roots.list.resize(std::min(roots.list.size(), kRoots));
  if (roots.list.empty()) return {};

  std::vector<UrlId> members;
  std::unordered_map<UrlId, Node> number_of;
  const auto admit = [&](UrlId node) {
    if (number_of.try_emplace(node, members.size()).second) members.push_back(node);
  };
  for (const Candidate& root : roots.list) admit(root.node);
  Targets targets(index.db());
  for (const Candidate& root : roots.list) {
    index.check_time();
    const auto onward = targets.of(root.node);
    std::ranges::for_each(std::span(onward).first(std::min(onward.size(), kNeighboursEachWay)), admit);
    std::ranges::for_each(
        index.db().list<UrlId>(
            R"(SELECT DISTINCT node.id FROM link_to LEFT JOIN merged_url AS merged ON merged.url = source
                                 CROSS JOIN node ON node.id = coalesce(merged.node, source) WHERE NOT nofollow
                                 AND target IN (SELECT ?1 UNION ALL SELECT url FROM merged_url WHERE node = ?1) LIMIT ?2)",
            root.node, kNeighboursEachWay),
        admit);
  }

  RawLinks links(1);
  for (Node source = 0; source < members.size(); ++source) {
    index.check_time();
    for (const UrlId target : targets.of(members[source])) {
      if (const auto found = number_of.find(target); found != number_of.end())
        links[0].emplace_back(source, found->second);
    }
  }
  const Graph graph = build_graph(static_cast<Node>(members.size()), std::move(links));
  const Scores authority =
      hits(graph, HitsScore::authority, 1, {.tolerance = 1e-7, .max_iterations = 200}).scores;

  const auto passes = make_filter_predicate(search.interpretation.query, index);
  Candidates candidates;
  for (Node member = 0; member < members.size(); ++member) {
    const PageInfo& page = index.page(members[member]);
    const bool is_result = member < roots.list.size() || (page.is_indexed && authority[member] > 1e-6);
    if (is_result && passes(members[member]))
      candidates.list.push_back({members[member], authority[member], &page});
  }
  candidates.total = candidates.list.size();
  return candidates;
}

Explanations HitsRetriever::explain(const Search& /*search*/, std::span<const Candidate> pages) const {
  Explanations parts;
  for (const Candidate& page : pages)
    parts.push_back({{"hits", "its authority among the results and their neighbours", page.score}});
  return parts;
}

}  // namespace ragno
