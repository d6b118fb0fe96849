#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "encoder/encoder.hpp"
#include "schema/database.hpp"
#include "schema/ids.hpp"

namespace ragno {

/// A page's passage that is nearest to a query.
struct Neighbour {
  UrlId node;
  std::size_t passage;
  float cosine;
};

/// Approximate nearest neighbour search by binary quantisation with rescoring (Yamada, Asai and Hajishirzi,
/// 2021). The sign bits of all passages are in memory and are scanned, and only the nearest are scored by
/// their stored vectors. It never changes, so threads may share it.
class VectorIndex {
 public:
  /// Returns the index of the vectors that the connection's snapshot has, or null if there are none. All
  /// callers in the process get the same one for as long as any holds it.
  static std::shared_ptr<const VectorIndex> of(Database& db);

  explicit VectorIndex(Database& db);

  std::size_t passages() const { return first_passage_.back(); }

  /// Returns how many passages to rescore, so as to find about nine of the exact top ten.
  std::size_t default_rescored() const { return std::max<std::size_t>(1500, passages() / 200); }

  struct Request {
    const Embedding& query;
    std::size_t rescored;  ///< How many passages get their true cosine. With all, the search is exact.
    std::span<const UrlId> wanted;          ///< These pages are among the results, however far they are.
    std::function<bool(UrlId)> is_allowed;  ///< If it is set, only the pages that it accepts are results.
  };

  /// Returns one passage for each page, the nearest first. REQUIRES: `db` is in the snapshot from which the
  /// index was loaded.
  std::vector<Neighbour> nearest(Database& db, const Request& request) const;

  /// Returns the mean cosine of a fixed sample of passages, which is what the model gives an unrelated text.
  float typical_cosine(Database& db, const Embedding& query) const;

 private:
  Neighbour rescore(Database& db, const Embedding& query, std::size_t passage) const;

  std::vector<UrlId> nodes_;                     ///< In ascending order.
  std::vector<std::uint32_t> first_passage_{0};  ///< Each node's first passage, and then the end.
  std::vector<std::uint64_t> signs_;
};

}  // namespace ragno
