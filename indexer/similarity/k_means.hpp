#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace ragno {

struct Coordinate {
  std::uint32_t dimension;
  float value;
};
/// Of length 1.
using SparseVector = std::vector<Coordinate>;

/// The centres of clusters of sparse vectors, compared by their angles (Dhillon and Modha, 2001).
class Centres {
 public:
  /// The best of a few runs from k-means++ starts. The same vectors give the same centres.
  static Centres fit(std::span<const SparseVector> vectors, std::size_t dimensions, std::size_t clusters);

  struct Nearest {
    std::size_t cluster;
    float cosine;
  };
  Nearest nearest_to(const SparseVector& vector) const;

  float at(std::size_t cluster, std::size_t dimension) const {
    return values_[(dimension * clusters_) + cluster];
  }

 private:
  Centres(std::size_t dimensions, std::size_t clusters)
      : clusters_(clusters), values_(dimensions * clusters) {}
  void add(std::size_t cluster, const SparseVector& vector);
  void seed(std::span<const SparseVector> vectors, std::uint64_t seed);
  /// Moves each centre to the mean of its vectors. Returns the sum of their cosines before that.
  double improve(std::span<const SparseVector> vectors);

  std::size_t clusters_;
  std::vector<float> values_;  ///< All clusters' values of one dimension stand together.
};

}  // namespace ragno
