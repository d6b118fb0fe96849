#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "base/strings.hpp"
#include "indexer/words/stemmer.hpp"

namespace ragno {

/// By how many pages the counts of the tables `term` and `word` move.
struct VocabularyChange {
  StringMap<int> terms;
  StringMap<int> words;  ///< By "plain accented term".
};

/// The words of one language that a thread has met, each analysed once: stemming is slow, and few words make
/// up most text. It also counts the pages that they stand on.
class Lexicon {
 public:
  struct Counted {
    std::string_view text;
    std::uint64_t last_page = 0;
    int change = 0;
  };
  struct Term : Counted {
    std::uint64_t hash = 0;
    bool is_topical = false;  ///< No stop word, number or single letter.
    // On the page in hand, for whoever analyses it.
    std::uint32_t count = 0;
    float frequency = 0;
  };
  struct Word {
    std::string tokens;  ///< As the index takes them.
    std::uint32_t positions = 0;
    std::vector<Term*> terms;  ///< The first stands for the whole word.
    std::vector<Counted*> spellings;
    std::uint64_t last_page = 0;
  };

  explicit Lexicon(std::string_view language);

  /// `sign` is 1 for a page that enters the index, and -1 for one that leaves. Earlier references end here.
  void begin_page(int sign);
  /// Looks up a word from `WordScanner`, and counts it for the page.
  const Word& meet(std::string_view written);
  /// Those that `meet` has found on this page.
  const std::vector<Term*>& page_terms() const { return page_terms_; }

  void move_changes_to(VocabularyChange& change);

 private:
  Word analyse(std::string_view written);
  void add_term(Word& word, std::string term, std::string_view written);
  bool count(Counted& counted, std::vector<Counted*>& changed) const;

  Stemmer stemmer_;
  std::set<std::string, std::less<>> stop_terms_;
  StringMap<Word> words_;
  StringMap<Term> terms_;
  StringMap<Counted> spellings_;
  std::vector<Term*> page_terms_;
  std::vector<Counted*> changed_terms_;
  std::vector<Counted*> changed_spellings_;
  std::uint64_t page_ = 0;
  int sign_ = 1;
};

}  // namespace ragno
