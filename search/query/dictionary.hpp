#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "indexer/words/stemmer.hpp"
#include "search/query/lookup.hpp"

namespace ragno {

/// The terms of the index that one word may mean. Any of them will do at its position.
struct Terms {
  void add(std::string term, std::size_t term_pages);
  bool empty() const { return choices.empty(); }

  std::vector<std::string> choices;
  std::size_t pages = 0;
};

/// The crawl's words, as of one version of the index. A query's language is not known, so its words are read
/// in each of the crawl's languages.
class Dictionary {
 public:
  Dictionary(LookUp look_up, const TextStatistics& statistics);

  /// For when the answers to lookups have changed.
  void forget() { known_.clear(); }

  /// For a piece or a part of a word.
  const Terms& terms_of(std::string_view written);
  Terms whole_terms_of(std::string_view word, const std::vector<Piece>& pieces);

  /// Of the `most` commonest words that start so. The second says whether there are no more.
  std::pair<Terms, bool> terms_starting(std::string_view prefix, std::size_t most);

  /// Whether each of its words is on some page.
  bool knows(std::string_view text);

  /// In the crawl's commonest language.
  bool is_stop_word(std::string_view written) const;

 private:
  void add_if_indexed(Terms& terms, const Lookup& lookup);

  LookUp look_up_;
  std::vector<Stemmer> stemmers_;
  std::set<std::string_view> stop_words_;
  StringMap<Terms> known_;
};

}  // namespace ragno
