#pragma once

#include <string>
#include <vector>

#include "search/query/dictionary.hpp"
#include "search/query/query.hpp"
#include "search/thesaurus/thesaurus.hpp"

namespace ragno {

/// One way in which a page can match a query term: whole, by its parts, or through a synonym.
struct TermVariant {
  std::size_t phrase;  ///< The number of its phrase in the FTS5 expression.
  float weight;
};

/// A word or a phrase of the query that contributes to the score.
struct QueryTerm {
  std::string text;
  std::string expression;  ///< In FTS5's syntax. It is empty if the term is not matched by itself.
  std::vector<TermVariant> variants;
  std::vector<Terms> positions;  ///< The positions of all its variants.
  std::uint32_t length = 1;      ///< The number of positions that it takes on a page.
  std::size_t doc_freq = 0;      ///< For a phrase, that of its rarest word.
  float weight = 1;
  bool is_bonus = false;
};

/// A query plan: a query compiled to the terms of one index. Only index terms reach FTS5, so user input
/// cannot be mistaken for its syntax.
struct Plan {
  /// FTS5 cannot evaluate url:, link: and topic:. With those, the expression matches a superset of the
  /// query's results, and `needs_post_filter` is set.
  std::string expression;
  bool needs_post_filter = false;
  bool is_complete = true;  ///< False if a prefix had too many expansions to search for all.
  std::vector<QueryTerm> terms;
  double selectivity = 1;  ///< A rough estimate of the fraction of pages that match.
};

Plan make_plan(const Query& query, Dictionary& dictionary, const Thesaurus& thesaurus, std::size_t pages);

/// Returns whether the text index alone can evaluate the query.
bool fits_text_index(const Query& query);

}  // namespace ragno
