#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/page_text.hpp"
#include "crawler/extract/html.hpp"
#include "crawler/extract/main_content.hpp"
#include "crawler/extract/word_breaks.hpp"

namespace ragno {

/// Describes where on a page a piece of text is.
struct TextContext {
  BlockKind kind = BlockKind::body;
  PageRegion region;
  bool in_code = false;
  /// Within a heading, or a term that is not part of another term's definition.
  bool starts_section = false;
  bool is_dropped = false;          ///< The text serves as anchor text only.
  std::optional<std::size_t> link;  ///< The enclosing link's index in `Document::links`.
};

/// Builds a page's blocks of text as the tree is walked. It gives each section its fragment, and each link
/// its anchor text, its block and its context.
class TextExtractor {
 public:
  explicit TextExtractor(Document& document) : document_(document) {}

  std::size_t add_link(Document::Link link, const TextContext& text_context);
  void end_link(std::size_t link);
  /// Returns whether it put a space before the text, since the tags there part two words.
  bool add_text(std::string_view text, const TextContext& text_context);
  void add_anchor_text(std::string_view text, const TextContext& text_context);
  /// The text becomes a block of its own, after the current one.
  void add_alt_text(std::string_view text, const TextContext& text_context);
  void end_block(const TextContext& text_context);

  /// How well an id leads to a section, from the worst to the best.
  enum class Target : std::uint8_t { none, after_text, before_text, permalink, own };
  /// Offers an element's id as the fragment of the section that starts here or next.
  void offer_target(std::string_view id, Target quality);
  /// Returns the number of the block that the next text goes to.
  std::uint32_t current_block() const { return blocks_; }
  bool has_text() const { return !line_.empty(); }
  /// Makes the text that follows belong to the section of the last heading again.
  void end_definition_list() { resumes_heading_ = is_in_definition_; }

  /// Marks the navigation.
  void finish() { main_content.apply_to(document_); }

  InlineBoundary boundary;
  MainContent main_content;

 private:
  /// A link within the current line.
  struct Span {
    std::size_t link;
    std::size_t start;
    std::size_t end;
  };

  BlockKind kind_of_line(const TextContext& text_context) const;
  std::string take_section(BlockKind kind, const TextContext& text_context);
  void append(BlockKind kind, std::string_view text, const PageRegion& region, std::string_view section = {});

  void assign_link_contexts();

  Document& document_;
  std::string line_;
  bool at_line_end_ = false;
  std::string alt_text_;
  std::vector<Span> spans_;
  std::size_t link_bytes_ = 0;
  std::size_t code_bytes_ = 0;
  std::uint32_t blocks_ = 0;

  std::string_view target_;
  Target target_quality_ = Target::none;
  bool is_in_definition_ = false;
  bool resumes_heading_ = false;
};

}  // namespace ragno
