#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "base/strings.hpp"

namespace ragno {

/// The role of a block of text on its page. The values are stored.
enum class BlockKind : char {
  body = 'b',
  heading = 'h',
  term = 't',    ///< A term in a definition list.
  code = 'c',    ///< Preformatted, or mostly code.
  cell = 'e',    ///< A short table cell.
  links = 'l',   ///< Mostly the text of links.
  quoted = 'q',  ///< Text on a list page, which has it from another page.
  alt_text = 'a',
  no_snippet = 'u',  ///< It is searched, but never shown.
  navigation = 'n',
  hidden = 'x',  ///< Styled so that no visitor sees it.
  // Metadata comes after all other blocks.
  description = 'D',
  keywords = 'K',
  title_part = 'T',  ///< The first or the last segment of the title, which may be the site's name.
};

/// These part the segments of a title.
inline constexpr std::array<std::string_view, 11> kTitleSeparators{" - ", " – ", " — ",  " | ", " · ", " • ",
                                                                   " » ", " « ", " :: ", " (",  " ["};

constexpr bool is_metadata(BlockKind kind) { return is_upper(static_cast<char>(kind)); }

struct TextBlock {
  /// The values of `section` that are no URL fragment.
  static constexpr std::string_view kNoFragment = "-";
  static constexpr std::string_view kResumesHeading = "^";  ///< A definition list has ended.

  BlockKind kind;
  std::string_view text;
  /// It is empty unless a section starts here. Then it is the section's fragment, with its "#", or one of the
  /// above.
  std::string_view section;
};

/// Appends a block to a page's text. That is stored as a line for each block: its kind, its text, and a tab
/// and its `section` if it has one. Neither text may contain a control character.
inline void append_block(std::string& page_text, BlockKind kind, std::string_view line,
                         std::string_view section = {}) {
  line = trim(line);
  if (line.empty()) return;
  page_text += static_cast<char>(kind);
  page_text += line;
  if (!section.empty()) page_text.append("\t").append(section);
  page_text += '\n';
}

inline std::vector<TextBlock> blocks_of(std::string_view page_text) {
  std::vector<TextBlock> blocks;
  while (!page_text.empty()) {
    const auto [line, rest] = cut(page_text, '\n');
    page_text = rest;
    if (line.empty()) continue;
    const auto [text, section] = cut(line.substr(1), '\t');
    blocks.push_back({static_cast<BlockKind>(line.front()), text, section});
  }
  return blocks;
}

/// Returns the main content: all blocks except metadata and navigation, or the navigation if there is nothing
/// else.
inline std::vector<TextBlock> main_blocks_of(std::string_view page_text) {
  std::vector<TextBlock> blocks = blocks_of(page_text);
  while (!blocks.empty() && is_metadata(blocks.back().kind)) blocks.pop_back();
  const auto is_navigation = [](const TextBlock& block) { return block.kind == BlockKind::navigation; };
  if (!std::ranges::all_of(blocks, is_navigation)) std::erase_if(blocks, is_navigation);
  return blocks;
}

}  // namespace ragno
