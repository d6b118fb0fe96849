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

  /// Whether it holds as much memory as it should.
  bool is_full() const { return terms_.size() + spellings_.size() > 1'000'000; }

  /// Also raises the fact `text_version`, if anything has changed.
  void write(Database& db);

 private:
  struct Change {
    int pages = 0;
  };

  StringTable<Change> terms_;
  StringTable<Change> spellings_;
  StringMap<int> languages_;
  PerField<std::int64_t> words_{};
};

}  // namespace ragno
