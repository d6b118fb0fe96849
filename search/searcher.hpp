#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "search/options.hpp"
#include "search/rank/scorer.hpp"
#include "search/snippet/page_texts.hpp"
#include "search/snippet/snippet.hpp"

namespace ragno {

struct SearchResult {
  std::string url;
  std::string title;
  std::string language;
  Snippet snippet;
  double score;
  std::optional<double> pagerank;  ///< Nothing until the page has been ranked.
  std::optional<Topic> topic;
  std::vector<std::string> duplicates;  ///< Other URLs with the same text, or nearly: the first hundred.
  std::vector<ScorePart> explanation;
};

struct SearchAnswer {
  std::size_t total = 0;
  bool total_is_exact = true;
  std::optional<std::string> did_you_mean;
  std::vector<Related> related;
  std::vector<SearchResult> results;
};

/// Answers queries, each from one consistent state of the database, and notices a new index or new ranks by
/// itself. It grows quicker as it is used. For one thread at a time.
class Searcher {
 public:
  /// Throws Error if the crawl has not been indexed. See `Thesaurus` for the files.
  explicit Searcher(Database& db, std::vector<std::string> thesaurus_files = {});

  /// It writes to the database only to build LSI or a profile's ranks, when those are asked for and out of
  /// date. It does not log the query: see `Profile`.
  SearchAnswer search(std::string_view text, const SearchOptions& options);

  /// Whole queries that start as `typed` does, a profile's own first.
  std::vector<std::string> complete(std::string_view typed, const std::string& profile = {},
                                    std::size_t most = 8, std::optional<Duration> time_limit = {});

 private:
  Corpus& current_corpus();

  Database& db_;
  std::vector<std::string> thesaurus_files_;
  std::optional<Corpus> corpus_;
  PageTexts texts_{db_};
};

}  // namespace ragno
