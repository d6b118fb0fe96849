#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "encoder/encoder.hpp"

namespace ragno {

/// Scalar quantisation: a scale, and a signed byte for each dimension. It moves a cosine by about 0.001.
std::string quantised(const Embedding& vector);

Embedding dequantised(std::string_view bytes);

/// Returns the dot product, or zero if the two differ in length.
float dot_quantised(const Embedding& vector, std::string_view bytes);

/// Binary quantisation: a bit for each dimension's sign. The Hamming distance between two vectors' bits
/// estimates their angle.
void append_signs(const Embedding& vector, std::vector<std::uint64_t>& signs);

/// Writes the Hamming distance from `query` to each of the vectors in `signs`.
void hamming_distances(std::span<const std::uint64_t> query, std::span<const std::uint64_t> signs,
                       std::span<std::uint16_t> distances);

}  // namespace ragno
