#include "search/rank/lsi_retriever.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include "schema/packed.hpp"
#include "search/rank/node_sets.hpp"

namespace ragno {

Candidates LsiRetriever::retrieve(const Search& search) const {
  constexpr float kMinCosine = 0.1F;
  IndexReader& index = search.index;
  std::map<std::string, float> counts;
  for (const QueryTerm& query_term : search.plan.terms) {
    for (const Terms& position : query_term.positions) {
      for (const std::string& term : position.alternatives) ++counts[term];
    }
  }
  std::vector<float> query_vector;
  for (const auto& [term, count] : counts) {
    const auto vector = unpacked<float>(
        index.db().value<std::string>("SELECT vector FROM lsi_term WHERE term = ?", term).value_or(""));
    query_vector.resize(std::max(query_vector.size(), vector.size()));
    for (std::size_t i = 0; i < vector.size(); ++i) query_vector[i] += std::log1p(count) * vector[i];
  }
  const float length =
      std::sqrt(std::inner_product(query_vector.begin(), query_vector.end(), query_vector.begin(), 0.0F));
  if (length < 1e-6F) return fallback_.retrieve(search);

  const auto passes = make_filter_predicate(search.interpretation.query, index);
  Candidates candidates;
  for (const auto& [node, vector] : index.lsi_vectors()) {
    const float cosine =
        std::inner_product(query_vector.begin(), query_vector.end(), vector.begin(), 0.0F) / length;
    if (cosine >= kMinCosine && index.page(node).is_indexed && passes(node))
      candidates.list.push_back({node, std::min(cosine, 1.0F), &index.page(node)});
  }
  candidates.total = candidates.list.size();
  return candidates;
}

Explanations LsiRetriever::explain(const Search& /*search*/, std::span<const Candidate> pages) const {
  Explanations parts;
  for (const Candidate& page : pages)
    parts.push_back({{"lsi", "the cosine of its angle to the query", page.score}});
  return parts;
}

}  // namespace ragno
