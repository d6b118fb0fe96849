#pragma once

#include <cstdint>
#include <memory_resource>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/string_table.hpp"
#include "indexer/words/stemmer.hpp"

namespace ragno {

/// By how many pages the counts of the tables `term` and `word` move. A key may come more than once.
struct VocabularyChange {
  std::vector<std::pair<std::string, int>> terms;
  std::vector<std::pair<std::string, int>> words;  ///< By "plain accented term".
};

/// The words of one language that a thread has met, each analysed once: stemming is slow, and few words make
/// up most text. It also counts the pages that they stand on.
class Lexicon {
 public:
  struct PageCount {
    std::uint32_t last_page = 0;
    int change = 0;
  };
  struct TermFacts : PageCount {
    std::uint64_t hash = 0;
    bool is_topical = false;  ///< No stop word, number or single letter.
    // On the page in hand, for whoever analyses it.
    std::uint32_t count = 0;
    float frequency = 0;
  };
  using Term = StringTable<TermFacts>::Entry;
  using Spelling = StringTable<PageCount>::Entry;

  /// One of a word's terms, and how the word spells it: null if that is not worth suggesting.
  struct Sense {
    Term* term;
    Spelling* spelling;
  };
  struct Word {
    std::string_view tokens;        ///< As the index takes them.
    std::span<const Sense> senses;  ///< The first stands for the whole word.
    std::uint32_t positions = 0;
    std::uint32_t last_page = 0;
  };

  explicit Lexicon(std::string_view language);

  /// `sign` is 1 for a page that enters the index, and -1 for one that leaves.
  void begin_page(int sign);
  /// Looks up a word from `WordScanner`, and counts it for the page.
  const Word& meet(std::string_view written);
  /// Those that `meet` has found on this page.
  const std::vector<Term*>& page_terms() const { return page_terms_; }

  void move_changes_to(VocabularyChange& change);

  /// A measure of its memory, which only grows.
  std::size_t size() const { return words_.size() + pieces_.size(); }

 private:
  Word analyse(std::string_view written);
  Sense sense_of_piece(std::string_view written);
  Sense sense_of(std::string_view term, std::string_view written);

  Stemmer stemmer_;
  std::set<std::string, std::less<>> stop_terms_;
  std::pmr::monotonic_buffer_resource memory_;
  StringTable<Word> words_;
  StringTable<Sense> pieces_;  ///< Of compounds.
  StringTable<TermFacts> terms_;
  StringTable<PageCount> spellings_;
  std::vector<Term*> page_terms_;
  std::vector<Term*> changed_terms_;
  std::vector<Spelling*> changed_spellings_;
  std::uint32_t page_ = 0;
  int sign_ = 1;
};

}  // namespace ragno
