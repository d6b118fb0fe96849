#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/page_text.hpp"

namespace ragno {

/// A passage of a page that has a vector. Its bytes are stored, so its layout is part of the format.
struct EmbeddedPassage {
  std::uint64_t digest = 0;       ///< A hash of the text that was embedded.
  std::uint32_t first_block = 0;  ///< An index into the page's content blocks.
  std::uint32_t end_block = 0;

  static constexpr std::size_t kMaxPerPage = 4096;
};

struct TextChunk {
  EmbeddedPassage passage;
  std::string text;
};

/// Cuts a page into the texts to embed: one for each section, under the page's title and its own heading.
/// Very short sections are joined. Of a long one only parts are taken, since its start says most and each
/// word costs time.
std::vector<TextChunk> chunks_of(std::string_view title, std::span<const TextBlock> blocks);

}  // namespace ragno
