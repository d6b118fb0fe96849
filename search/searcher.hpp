#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "schema/database.hpp"
#include "search/query.hpp"
#include "search/snippet.hpp"

namespace ragno {

enum class Order : std::uint8_t { best, pagerank, text };

struct SearchOptions {
  std::size_t limit = 10;
  std::size_t offset = 0;
  Order order = Order::best;
  Match match = Match::all;
  bool snippets = true;
};

struct SearchResult {
  std::string url;
  std::string title;
  std::string language;
  Snippet snippet;
  double score;
  std::optional<double> pagerank;       ///< Nothing until the page has been ranked.
  std::vector<std::string> duplicates;  ///< Other URLs of the same document.
};

struct SearchAnswer {
  std::size_t total = 0;
  std::vector<SearchResult> results;
};

/// Answers queries, each from one consistent state of the database. For one thread at a time.
class Searcher {
 public:
  /// Throws Error if the crawl has not been indexed.
  explicit Searcher(Database& db);

  SearchAnswer search(std::string_view text, const SearchOptions& options);

 private:
  Database& db_;
};

}  // namespace ragno
