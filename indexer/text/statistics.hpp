#pragma once

#include <map>
#include <string>
#include <vector>

#include "indexer/text/fields.hpp"
#include "schema/database.hpp"

namespace ragno {

/// What scoring needs to know of the index as a whole.
struct TextStatistics {
  bool operator==(const TextStatistics&) const = default;

  std::size_t pages = 0;
  PerField<float> mean_length{};
  std::vector<std::string> languages;  ///< The commonest first.
};

/// What those follow from. Totals add up over shards.
struct TextTotals {
  static TextTotals of(Database& db);
  TextTotals& operator+=(const TextTotals& other);
  TextStatistics statistics() const;

  std::map<std::string, std::size_t> pages_by_language;
  PerField<std::size_t> words_by_field{};
};

inline TextStatistics text_statistics(Database& db) { return TextTotals::of(db).statistics(); }

}  // namespace ragno
