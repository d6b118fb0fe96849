#pragma once

#include <string>
#include <vector>

#include "indexer/text/fields.hpp"
#include "indexer/text/lexicon.hpp"
#include "schema/database.hpp"

namespace ragno {

/// Adds up what the pages of one transaction do to the index's counts, and writes it in one go.
class CountsUpdate {
 public:
  void add(const VocabularyChange& change);
  void add_page(int sign, const std::string& language, const PerField<std::uint32_t>& lengths);

  /// Also raises the fact `text_version`, if anything has changed.
  void write(Database& db);

 private:
  VocabularyChange vocabulary_;
  StringMap<int> languages_;
  PerField<std::int64_t> words_{};
};

/// What scoring needs to know of the index as a whole.
struct TextStatistics {
  std::size_t pages = 0;
  PerField<float> mean_length{};
  std::vector<std::string> languages;  ///< The commonest first.
};

TextStatistics text_statistics(Database& db);

}  // namespace ragno
