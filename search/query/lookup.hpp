#pragma once

// The document frequency lookups that planning and scoring need. Their results can be summed over shards.

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "indexer/text/statistics.hpp"

namespace ragno {

struct Lookup {
  enum class Kind : std::uint8_t {
    term,
    accented,  ///< The terms of the accented spellings of this word.
    prefix,    ///< The terms of the `limit` most frequent words with this prefix.
    name,      ///< The number of pages, up to `limit`, that have these words as a name.
    title,     ///< The same, for names in titles only.
    // These give words as they are spelt, and not terms.
    completion,  ///< The `limit` most frequent words with this prefix.
    infix,       ///< The `limit` most frequent words that contain this text.
    one_edit,    ///< The `limit` most frequent words at a Damerau-Levenshtein distance of one.
    two_edits    ///< The same within a distance of two, for words with the same first letter.
  };

  Kind kind = Kind::term;
  std::string text;
  std::size_t limit = 0;

  /// Whether its result is a list that is sorted by frequency and cut at `limit`.
  bool is_top_list() const { return kind == Kind::prefix || kind >= Kind::completion; }
  auto operator<=>(const Lookup&) const = default;
};

/// Terms with their document frequencies.
using DocFreqs = std::vector<std::pair<std::string, std::size_t>>;
using LookupFunction = std::function<DocFreqs(const Lookup&)>;

DocFreqs look_up(Database& db, const Lookup& lookup);

/// Merges the results of two shards into what one index with the pages of both would return. For a prefix
/// this is an estimate, if either result was truncated.
DocFreqs merge_counts(const Lookup& lookup, const DocFreqs& first, const DocFreqs& second);

/// The statistics of all shards together, for one query.
struct GlobalTermStats {
  TextStatistics statistics;
  std::map<Lookup, DocFreqs> counts;
};

/// Returns the FTS5 expression for a `name` or `title` lookup, or an empty string if the words do not form a
/// name.
std::string name_phrase_of(const Lookup& lookup);

}  // namespace ragno
