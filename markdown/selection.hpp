#pragma once

#include <span>
#include <vector>

#include "base/page_text.hpp"
#include "crawler/extract/markup.hpp"

namespace ragno {

/// Says what becomes of each node of a page's markup.
struct ContentSelection {
  std::vector<bool> is_shown;       ///< It is meaningful for texts and images.
  std::vector<bool> is_data_table;  ///< Other tables only lay the page out, and become plain blocks.
};

/// Selects what search takes for the page's content, except what search never shows. Boilerplate stays only
/// where the content needs it: as its heading or term, or in a table or a block of code that has some
/// content. `blocks` are those of the markup's text, and `is_boilerplate` has an entry for each.
ContentSelection select_content(std::span<const MarkupNode> nodes, std::span<const TextBlock> blocks,
                                const std::vector<bool>& is_boilerplate);

/// Does the same for blocks alone, and returns whether each is shown.
std::vector<bool> select_blocks(std::span<const TextBlock> blocks, const std::vector<bool>& is_boilerplate);

}  // namespace ragno
