#pragma once

#include <span>
#include <string>
#include <vector>

#include "indexer/text/fts.hpp"
#include "search/index_reader.hpp"

namespace ragno {

/// One component of a score's explanation. The components add up to the score.
struct ScorePart {
  /// The signal that it comes from, such as "word", "proximity", "section", "pagerank" or "meaning".
  std::string name;
  std::string detail;
  double value;
};

/// Scores the matches of one plan by their text, with BM25F or tf-idf cosine similarity.
class Scorer {
 public:
  Scorer(const Plan& plan, std::size_t pages, bool is_forgiving);

  /// Returns the BM25F score. A term's counts are weighted and length-normalised for each field, summed, and
  /// only then saturated, so repeating it in many fields gains little. Adjacent query terms get a proximity
  /// bonus if they are close on the page. If `parts` is not null, the components are appended to it.
  double relevance(const PostingsCursor& match, const PageInfo& page, std::vector<ScorePart>* parts);

  /// Returns the cosine similarity of the page's logarithmic term counts and the query's idf weights (SMART's
  /// lnc.ltc).
  double cosine(const PostingsCursor& match, const PageInfo& page, std::vector<ScorePart>* parts);

  /// Returns the bonus for a page that has a name at these occurrences. The name is these `words` of the
  /// query, or else all of it.
  double name_bonus(const std::vector<Occurrence>& occurrences, std::span<const std::string> words) const;

  // These describe the page of the last call of `relevance`.
  /// Returns the share of the query's idf that the page's words have, or 1 if the query is prose.
  float coverage() const { return total_idf_ > 0 && !is_prose() ? matched_idf_ / total_idf_ : 1; }
  /// Whether it has the rarest word, or enough of the others.
  bool has_words_that_matter() const;
  bool has_all_words_in_title() const;
  const std::vector<std::vector<Occurrence>>& occurrences() const { return occurrences_; }
  const std::vector<float>& idf() const { return idf_; }

  /// Returns the terms of which a page needs at least one to have the words that matter, or none if it needs
  /// none.
  std::vector<const QueryTerm*> essential_terms() const;

  /// Returns the highest score that the query's rarest term can reach. The bounded bonuses are scaled by it.
  double top_word_score() const;

 private:
  bool is_prose() const;
  float needed_idf() const;
  double proximity(const PageInfo& page) const;

  const Plan& plan_;
  std::vector<float> idf_;
  float total_idf_ = 0;
  float matched_idf_ = 0;
  float max_idf_ = 0;
  std::vector<std::size_t> content_terms_;  ///< The indices of the query terms that are not stop words.
  /// The occurrences of each query term on the current page.
  std::vector<std::vector<Occurrence>> occurrences_;
  std::vector<Occurrence> scratch_;
};

}  // namespace ragno
