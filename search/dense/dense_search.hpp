#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "search/dense/vector_index.hpp"
#include "search/rank/retriever.hpp"

namespace ragno {

/// The pages that are nearest in meaning to one query.
struct Meaning {
  /// Scales a cosine so that an unrelated text has 0 and the nearest page has 1.
  double scaled(float cosine) const;

  /// Whether a page may be a result for its meaning alone.
  bool is_result(const Neighbour& page) const;

  std::vector<Neighbour> pages;  ///< The nearest first. All pass the query's phrases, operators and filters.
  float typical_cosine = 0;
  /// Whether the crawl or the thesaurus knows a word of the query. A model embeds nonsense too, and some page
  /// is always nearest to it, so without a real word a result must be much nearer.
  bool has_real_word = false;
};

/// Dense retrieval: embeds queries, and finds their nearest neighbours. All instances in a process share the
/// model and the vector index.
class DenseSearch {
 public:
  /// Returns std::nullopt if the crawl has no vectors. The `wanted` pages are scored however far they are.
  /// Throws ModelError if the query cannot be embedded.
  std::optional<Meaning> find(const Search& search, std::span<const UrlId> wanted);

  /// Returns the URLs of the pages that are most like one page, or none if that has no vectors.
  std::vector<std::string> related_to(IndexReader& index, UrlId node, std::size_t count);

 private:
  std::shared_ptr<const VectorIndex> vectors_;
};

/// Returns where on its page a neighbour's passage stands.
MatchPlaces places_of(Database& db, const Neighbour& page);

}  // namespace ragno
