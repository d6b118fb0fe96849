#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "search/index_reader.hpp"
#include "search/options.hpp"
#include "search/query/interpretation.hpp"
#include "search/rank/passage_scorer.hpp"
#include "search/rank/scorer.hpp"

namespace ragno {

class DenseSearch;

struct Candidate {
  UrlId node;
  double score;
  const PageInfo* page;
  bool is_scored_by_words = true;  ///< If not, `Candidates::added_parts` explain all of its score.
  bool has_exact_name = false;     ///< A title, a heading, its URL or a link to it is the whole query.
};

/// Where on a page the query matches best.
struct MatchPlaces {
  std::vector<ScoredPassage> passages;  ///< The best first.
  bool is_whole_page = false;           ///< Its title has all the words.
  /// The first passage is the nearest to the query, and may have none of its words.
  bool is_by_meaning = false;
  bool has_name = false;  ///< One of its headings is the query.
};

struct Candidates {
  std::vector<Candidate> list;
  /// How many pages match. It is an estimate if only the likeliest were scored.
  std::size_t total = 0;
  bool is_exact = true;
  /// It has entries for the likeliest results, if the retriever knows them and the search wants snippets.
  std::unordered_map<UrlId, MatchPlaces> places;
  /// The parts of scores that `Retriever::explain` does not give.
  std::unordered_map<UrlId, std::vector<ScorePart>> added_parts;
  std::string model_failure;  ///< Why only words were searched, where meaning should have been too.
};

/// One search in progress.
struct Search {
  IndexReader& index;
  const Interpretation& interpretation;
  const Plan& plan;
  const SearchOptions& options;
  std::span<const float> personal_ranks;  ///< A profile's PageRank by node id, or empty.
  std::string_view text;                  ///< As it was typed.
  DenseSearch& dense;
};

using Explanations = std::vector<std::vector<ScorePart>>;

/// Finds and scores the pages for one `Order`. It has no state, and it never writes.
class Retriever {
 public:
  /// What must exist before it is asked.
  struct Needs {
    bool ranks = false;
    bool lsi_space = false;
    bool one_database = false;  ///< Its scores from several shards could not be merged.
    bool embeddings = false;
  };

  Retriever() = default;
  Retriever(const Retriever&) = delete;
  Retriever& operator=(const Retriever&) = delete;
  virtual ~Retriever() = default;

  /// Returns its name in the search site's menu.
  virtual std::string_view label() const = 0;
  virtual Needs needs() const { return {}; }
  /// Returns the candidates unsorted, with near-duplicates still among them.
  virtual Candidates retrieve(const Search& search) const = 0;
  /// Returns the parts of each page's score, which add up to it.
  virtual Explanations explain(const Search& search, std::span<const Candidate> pages) const = 0;
};

const Retriever& retriever_for(Order order);

}  // namespace ragno
