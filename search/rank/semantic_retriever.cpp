#include "search/rank/semantic_retriever.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "indexer/vectors/vector_store.hpp"
#include "search/dense/dense_search.hpp"

namespace ragno {
namespace {

/// The nearest page gains this much, as a share of the best score by words.
constexpr double kMeaningWeight = 1;
/// What a page without the words gets for its links, on the same scale.
constexpr double kLinksWeight = 0.05;
/// At least so many of the best pages by words are scored by meaning too.
constexpr std::size_t kMinPagesFused = 100;

constexpr std::string_view kMeaningDetail = "how near its closest passage is to the query";

/// Only the likeliest results need their passage, which takes a read of its own.
void add_places(Candidates& candidates, const Meaning& meaning, const Search& search) {
  if (!search.options.snippets) return;
  const auto end = candidates.list.begin() +
                   static_cast<std::ptrdiff_t>(std::min(
                       candidates.list.size(), 2 * std::min(search.options.end(), candidates.list.size())));
  std::ranges::partial_sort(candidates.list, end, std::greater(), &Candidate::score);
  for (auto candidate = candidates.list.begin(); candidate != end; ++candidate) {
    const auto near = std::ranges::find(meaning.pages, candidate->node, &Neighbour::node);
    if (near != meaning.pages.end() && !candidates.places.contains(near->node))
      candidates.places.emplace(near->node, places_of(search.index.db(), *near));
  }
}

/// One word that is still being typed has no meaning yet.
bool is_worth_embedding(const Search& search) {
  return search.interpretation.is_forgiving && search.options.global_stats == nullptr &&
         (!search.options.is_prefix || contains(trim(search.text), ' '));
}

void fuse(Candidates& candidates, const Meaning& meaning, IndexReader& index) {
  const std::optional<Candidate> best =
      candidates.list.empty() ? std::nullopt : std::optional(candidates.list.front());
  const double scale = best && best->score > 0 ? best->score : 1;
  std::unordered_map<UrlId, std::size_t> positions;
  for (const Candidate& it : candidates.list) positions.emplace(it.node, positions.size());
  const auto add = [&](Candidate& page, ScorePart part) {
    page.score += part.value;
    if (part.value > 0) candidates.added_parts[page.node].push_back(std::move(part));
  };
  for (const Neighbour& near : meaning.pages) {
    const PageInfo& page = index.page(near.node);
    const auto known = positions.find(near.node);
    if (page.is_text_spam || page.is_in_farm || (known == positions.end() && !meaning.is_result(near)))
      continue;
    Candidate& candidate = known != positions.end()
                               ? candidates.list[known->second]
                               : candidates.list.emplace_back(Candidate{near.node, 0, &page, false});
    add(candidate,
        {"meaning", std::string(kMeaningDetail), kMeaningWeight * scale * meaning.scaled(near.cosine)});
    if (known == positions.end())
      add(candidate, {"pagerank", "from the links to it", kLinksWeight * scale * page.normalised_rank});
  }
  // An estimate has counted the pages that were not scored already.
  candidates.total =
      candidates.is_exact ? candidates.list.size() : std::max(candidates.total, candidates.list.size());
  if (!best || !best->has_exact_name) return;
  const double highest = std::ranges::max(candidates.list, {}, &Candidate::score).score;
  Candidate& named = candidates.list.front();
  if (highest > named.score)
    add(named, {"exact name", "it stays first, whatever other pages mean", (1.001 * highest) - named.score});
}

}  // namespace

Candidates SemanticRetriever::retrieve(const Search& search) const {
  try {
    const Meaning meaning = search.dense.find(search, {}).value_or(Meaning());
    Candidates candidates;
    for (const Neighbour& near : meaning.pages) {
      if (!meaning.is_result(near)) continue;
      candidates.list.push_back({near.node, near.cosine, &search.index.page(near.node), false});
      candidates.added_parts[near.node] = {{"meaning", std::string(kMeaningDetail), near.cosine}};
    }
    candidates.total = candidates.list.size();
    add_places(candidates, meaning, search);
    return candidates;
  } catch (const ModelError& error) {
    Candidates candidates = fallback_.retrieve(search);
    candidates.model_failure = error.what();
    return candidates;
  }
}

Candidates HybridRetriever::retrieve(const Search& search) const {
  Candidates candidates = by_words_.retrieve(search);
  if (!is_worth_embedding(search) || !vectors_version(search.index.db())) return candidates;
  const std::size_t fused = std::min(candidates.list.size(), std::max(kMinPagesFused, search.options.end()));
  std::ranges::partial_sort(candidates.list, candidates.list.begin() + static_cast<std::ptrdiff_t>(fused), {},
                            [](const Candidate& it) { return std::pair(-it.score, it.page->position); });
  std::vector<UrlId> wanted;
  for (const Candidate& it : std::span(candidates.list).first(fused)) wanted.push_back(it.node);
  try {
    if (const auto meaning = search.dense.find(search, wanted)) {
      fuse(candidates, *meaning, search.index);
      add_places(candidates, *meaning, search);
    }
  } catch (const ModelError& error) {
    candidates.model_failure = error.what();
  }
  return candidates;
}

}  // namespace ragno
