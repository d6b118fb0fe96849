#pragma once

#include <optional>
#include <string>
#include <vector>

#include "search/dense/dense_search.hpp"
#include "search/engine.hpp"
#include "search/snippet/page_texts.hpp"

namespace ragno {

/// Answers queries, each from one consistent state of the database, and notices a new index or new ranks by
/// itself. It never writes to the database. It caches what it reads, so it grows quicker as it is used.
class Searcher final : public Engine {
 public:
  /// Throws NotReady if the crawl has not been indexed. See `Thesaurus` for the files.
  explicit Searcher(Database& db, std::vector<std::string> thesaurus_files = {});

  /// It uses the LSI space and a profile's ranks as they are stored. `Service` brings them up to date.
  SearchAnswer search(std::string_view text, const SearchOptions& options) override;
  std::vector<std::string> complete(std::string_view typed, const CompletionOptions& options) override;

  /// Returns the pages that are nearest in meaning to one page. There are none without embeddings.
  std::vector<std::string> related_pages(std::string_view url, std::size_t count);

 private:
  IndexReader& current_index(const GlobalTermStats* global_stats);

  Database& db_;
  std::vector<std::string> thesaurus_files_;
  std::optional<IndexReader> index_;
  PageTexts texts_{db_};
  DenseSearch dense_;
};

}  // namespace ragno
