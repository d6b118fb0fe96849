#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "indexer/analyzer.hpp"

namespace ragno {

enum class Match : std::uint8_t { all, any };

/// What was typed, as phrases of terms. A word is a phrase of one; "hand-made" is a phrase of two.
/// Only analysed terms ever reach FTS5, so nothing typed can be taken for its syntax.
struct Query {
  static constexpr std::size_t kMostBytes = 8000;
  static constexpr std::size_t kMostWords = 300;

  /// Reads words, "phrases", OR, and -word or NOT word. Anything else is searched as words.
  /// Throws InputError only past the limits above.
  static Query parse(std::string_view text, Analyzer& analyzer);

  /// The wanted phrases, in the order in which `expression` has them.
  std::vector<std::string> phrases() const;
  /// For FTS5's MATCH. There must be a wanted phrase.
  std::string expression(Match match) const;

  std::vector<std::vector<std::string>> wanted;  ///< Each is satisfied by any one of its phrases.
  std::vector<std::string> unwanted;
};

/// For FTS5's MATCH: one phrase alone.
std::string phrase_expression(std::string_view phrase);

}  // namespace ragno
