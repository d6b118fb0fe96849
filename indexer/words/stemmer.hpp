#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "indexer/words/scanner.hpp"

struct sb_stemmer;

namespace ragno {

/// Turns the words of one language into the terms of the index. For one thread at a time.
class Stemmer {
 public:
  /// A two-letter code. An empty one stands for English.
  explicit Stemmer(std::string_view language);

  /// The stem of a piece or a part. It is marked with its language, unless that is English, so that the
  /// Italian "pasta" does not find the English "past".
  std::string term_of(std::string_view written) const;

  /// The term for a word of several pieces, or with signs around it; empty for any other word. Hyphens
  /// between letters do not count: "e-mail" is "email".
  std::string whole_term_of(std::string_view word, const std::vector<Piece>& pieces) const;

 private:
  struct Deleter {
    void operator()(sb_stemmer* stemmer) const;
  };

  std::unique_ptr<sb_stemmer, Deleter> snowball_;
  std::string mark_;
  bool is_turkish_;
  bool keeps_accents_;
};

/// Whether the word is only letters with hyphens between them.
bool is_hyphenated(std::string_view word);

}  // namespace ragno
