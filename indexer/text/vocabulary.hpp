#pragma once

#include <string>

#include "indexer/text/fields.hpp"
#include "indexer/text/lexicon.hpp"
#include "schema/database.hpp"

namespace ragno {

/// Accumulates one transaction's changes to the document frequencies and the collection statistics, and
/// writes them together.
class CountsUpdate {
 public:
  void add(const VocabularyChange& change);
  void add_page(int sign, const std::string& language, const PerField<std::uint32_t>& lengths);

  /// Returns whether it has reached its memory limit, and should be written.
  bool is_full() const { return terms_.size() + spellings_.size() > 1'000'000; }

  /// Also increments the metadata `text_version`, if anything has changed. The caller must hold a write
  /// transaction.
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
