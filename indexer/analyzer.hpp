#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/strings.hpp"

struct sb_stemmer;

namespace ragno {

/// Analysed text, as the text index takes it: each word's terms, ended by a space. The terms of one word
/// are parted by `kAlternative`, and stand at one position in the index.
struct Terms {
  static constexpr char kAlternative = '|';

  std::string text;
  std::size_t words = 0;
};

/// Turns words into terms: the word without case and accents, and beside it its stem in each language.
/// A page has one language; a query, whose language is unknown, is given those of the whole crawl.
/// For one thread at a time.
class Analyzer {
 public:
  /// Two-letter codes. An empty one stands for English, and one without a stemmer adds no stem.
  explicit Analyzer(const std::vector<std::string>& languages);

  /// The terms of one word from `take_word`, valid until the next call.
  std::string_view terms_of(std::string_view word);

  void append(Terms& terms, std::string_view text);

 private:
  struct StemmerDeleter {
    void operator()(sb_stemmer* stemmer) const;
  };

  std::string analyse(std::string_view word) const;

  std::vector<std::unique_ptr<sb_stemmer, StemmerDeleter>> stemmers_;
  StringMap<std::string> known_;  ///< Stemming is slow, and few words make up most text.
};

}  // namespace ragno
