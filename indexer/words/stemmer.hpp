#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "indexer/words/scanner.hpp"

struct sb_stemmer;

namespace ragno {

/// A Snowball stemmer, which turns the words of one language into index terms. Not thread-safe.
class Stemmer {
 public:
  /// `language` is a two-letter code. An empty one means English.
  explicit Stemmer(std::string_view language);

  /// Returns the stem of a piece or a part. It is prefixed with its language, unless that is English, so that
  /// the Italian "pasta" does not match the English "past".
  std::string term_of(std::string_view written) const;

  /// Returns the term for a word that has several pieces, or leading or trailing punctuation, and an empty
  /// string for any other word. Hyphens between letters are ignored: "e-mail" is "email".
  std::string whole_term_of(std::string_view word, const std::vector<Piece>& pieces) const;

 private:
  struct Deleter {
    void operator()(sb_stemmer* stemmer) const;
  };

  std::unique_ptr<sb_stemmer, Deleter> snowball_;
  std::string language_prefix_;
  bool is_turkish_;
  bool keeps_accents_;
};

}  // namespace ragno
