#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ranker/files/layout.hpp"
#include "ranker/graph/names.hpp"

namespace ragno {

/// The links of some rows of a graph file, read apart from all other rows.
struct Chunk {
  /// Stops at the first broken row.
  static Chunk read(std::string_view rows, const Layout& layout);

  /// The ends of these links are keys: a name that is a number stands for itself, and any other is
  /// `Names::kNumberLimit` plus its position in `texts`.
  std::vector<RawLink> links;
  std::vector<std::string> texts;
  std::uint32_t largest_number = 0;

  std::size_t entries = 0;
  std::size_t lines = 0;  ///< Before the broken row, if there is one.
  std::string error;
};

}  // namespace ragno
