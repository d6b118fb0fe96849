#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "indexer/text/statistics.hpp"
#include "indexer/words/stemmer.hpp"

namespace ragno {

/// The terms of the index that one word may mean. Any of them will do at its position.
struct Terms {
  void add(std::string term, std::size_t term_pages);
  bool empty() const { return choices.empty(); }

  std::vector<std::string> choices;
  std::size_t pages = 0;
};

struct Spelling {
  std::string word;
  std::size_t pages;
};

/// The crawl's words, as of one version of the index. A query's language is not known, so its words are read
/// in each of the crawl's languages.
class Dictionary {
 public:
  Dictionary(Database& db, const TextStatistics& statistics);

  /// For a piece or a part of a word.
  const Terms& terms_of(std::string_view written);
  Terms whole_terms_of(std::string_view word, const std::vector<Piece>& pieces);

  /// Of the `most` commonest words that start so. The second says whether there are no more.
  std::pair<Terms, bool> terms_starting(std::string_view prefix, std::size_t most);

  /// The commonest first.
  std::vector<Spelling> words_starting(std::string_view prefix, std::size_t most);

  /// Whether each of its words is on some page.
  bool knows(std::string_view text);

  /// In the crawl's commonest language.
  bool is_stop_word(std::string_view written) const;

  /// How many pages have a term in a tier.
  std::size_t tier_size(const std::string& term, int tier);

 private:
  void add_if_indexed(Terms& terms, std::string term);

  Database& db_;
  std::vector<Stemmer> stemmers_;
  std::set<std::string_view> stop_words_;
  StringMap<Terms> known_;
  StringMap<std::size_t> tier_sizes_;
};

}  // namespace ragno
