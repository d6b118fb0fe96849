#include "search/suggest/completion.hpp"

#include "indexer/text/fts.hpp"
#include "search/query/lexer.hpp"

namespace ragno {
namespace {

std::size_t count_results(const Query& query, IndexReader& index, std::size_t max_count) {
  index.check_time();
  std::size_t count = 0;
  for_each_match(index.db(), index.plan(query).expression,
                 [&](const PostingsCursor& /*match*/) { return ++count < max_count; });
  return count;
}

}  // namespace

std::vector<std::string> completions_of(std::string_view typed, IndexReader& index, std::size_t limit) {
  constexpr std::size_t kCandidatesPerResult = 4;
  constexpr std::size_t kMaxPagesCounted = 50;
  const std::string line = normalise_query(typed);
  const auto words = words_in(line);
  if (words.empty()) return {};
  const auto start = static_cast<std::size_t>(words.back().data() - line.data());
  std::vector<std::pair<std::size_t, std::string>> ranked;
  std::set<std::vector<std::string>> stems;
  for (const auto& [word, doc_freq] :
       index.dictionary().words(Lookup::Kind::completion, line.substr(start), kCandidatesPerResult * limit)) {
    std::string query = line.substr(0, start) + word;
    if (words.size() == 1) {
      ranked.emplace_back(0, std::move(query));
    } else if (stems.insert(index.dictionary().terms_of(word).alternatives).second &&
               count_results(Query::parse(query), index, 1) > 0) {
      const Query bigram{Query::Kind::phrase, std::string(words[words.size() - 2]) + ' ' + word};
      ranked.emplace_back(count_results(bigram, index, kMaxPagesCounted), std::move(query));
    }
  }
  std::ranges::stable_sort(ranked, std::greater(), [](const auto& it) { return it.first; });
  std::vector<std::string> found;
  for (auto& [pages, query] : std::span(ranked).first(std::min(limit, ranked.size())))
    found.push_back(std::move(query));
  return found;
}

std::vector<Related> related_terms(const Query& query, IndexReader& index) {
  constexpr std::size_t kMaxWords = 3;
  const auto leaves = positive_leaves(query);
  if (leaves.empty() || leaves.size() > kMaxWords) return {};
  std::string whole;
  for (const Query* leaf : leaves) whole.append(leaf->text) += ' ';

  std::vector<Related> found;
  for (Related& related : index.thesaurus().related_to(whole)) {
    if (!index.dictionary().knows(related.text) || index.dictionary().is_stop_word(related.text)) continue;
    if (contains(related.text, ' ') && count_results({Query::Kind::phrase, related.text}, index, 1) == 0)
      continue;
    found.push_back(std::move(related));
    if (found.size() == Related::kMaxShown) break;
  }
  std::ranges::stable_sort(found, {}, &Related::relation);
  return found;
}

}  // namespace ragno
