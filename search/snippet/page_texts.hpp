#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "schema/database.hpp"
#include "schema/ids.hpp"
#include "schema/stored_pages.hpp"

namespace ragno {

/// The text of an indexed page that snippets may show.
struct ShownText {
  struct SectionStart {
    std::uint32_t offset;        ///< The offset of the block at which it starts.
    std::uint32_t title_offset;  ///< That of its heading, which is an earlier block after a definition list.
    std::string fragment;        ///< As in `TextBlock::section`.
  };

  /// Returns the offset of one of the page's content blocks, or the text's size for a block past the last.
  std::size_t offset_of(std::size_t block) const {
    return block < block_offsets.size() ? block_offsets[block] : text.size();
  }

  std::string text;  ///< In the format of base/page_text.hpp, without the sections.
  std::vector<std::uint32_t> block_offsets;
  std::vector<SectionStart> sections;
  std::string short_title;
};

/// Loads the shown text of indexed pages. Long pages match many queries and are slow to decompress, so they
/// are kept in a cache of bounded size.
class PageTexts {
 public:
  explicit PageTexts(Database& db) : db_(db) {}

  /// The reference is valid until the next call.
  const ShownText& of(UrlId node);

 private:
  Database& db_;
  StoredPages stored_{db_};
  /// Keyed by a hash of the content id and the boilerplate blocks.
  std::map<std::uint64_t, ShownText> cache_;
  std::size_t cached_bytes_ = 0;
  ShownText last_;
};

}  // namespace ragno
