#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ranker/files/numbering.hpp"

namespace ragno {

/// A first line that may give the sizes of an edge list: `nodes`, `links`, `nodes links`, `links nodes` or
/// `rows columns entries`. Two lines of one number each count as `nodes links`.
struct SizeLine {
  struct NodeRange {
    std::uint32_t first;
    std::size_t count;
  };

  /// Returns std::nullopt unless the file opens with up to three whole numbers, and has more lines.
  static std::optional<SizeLine> find(std::string_view head);

  /// Judges the line by the `rows` links below it. Returns the nodes that it declares, which may be none, or
  /// std::nullopt if it is a link itself. Throws MalformedGraph if the sizes are wrong, or if both readings
  /// are likely and `prefers_link` is false.
  std::optional<NodeRange> declared_nodes(const Numbering& links, std::size_t rows, bool prefers_link) const;

  std::size_t number = 0;
  std::string text;
  std::size_t end = 0;  ///< The offset of the line after it.
  std::vector<std::size_t> sizes;
  bool may_be_link = false;  ///< Whether it has as many fields as the line after it.
  bool is_alone = false;     ///< Whether it has one field, and so cannot be a link.
};

}  // namespace ragno
