#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/page_text.hpp"
#include "search/query/plan.hpp"

namespace ragno {

struct Snippet {
  struct Mark {
    std::size_t start;
    std::size_t length;
  };

  std::string text;         ///< Plain, as the page has it.
  std::vector<Mark> marks;  ///< The matching words, in bytes, in order.
};

/// Cuts snippets, for one query after another.
class Snipper {
 public:
  void look_for(const Plan& plan);

  /// The stretch of a page that holds the most of the query's words, or else its first paragraph.
  Snippet snippet_of(std::vector<TextBlock> blocks, const std::string& language);

 private:
  struct Found {
    Snippet::Mark mark;
    std::size_t word;  ///< Of the query.
  };
  struct Language {
    Stemmer stemmer;
    StringMap<std::vector<Found>> words;  ///< What has been found in each, for this query.
  };

  bool may_match(std::string_view text);
  std::vector<Found> find_in(std::string_view text, Language& language);
  std::vector<Found> find_in_word(std::string_view word, const Stemmer& stemmer) const;
  /// The best window's worth, and where it starts.
  std::pair<double, std::size_t> best_window(const std::vector<Found>& found) const;

  StringMap<std::size_t> word_of_term_;
  std::vector<double> weights_;
  std::vector<std::string> starts_;  ///< Text in ASCII matches only if it holds one of these.
  StringMap<Language> languages_;
  std::string lower_;
};

}  // namespace ragno
