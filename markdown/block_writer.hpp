#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "markdown/page.hpp"

namespace ragno {

/// Lays out a page's blocks within their containers, which are list items and quotes. A container shows only
/// once a block is written in it, so those whose content is left out vanish.
class BlockWriter {
 public:
  /// `marker` starts the container's first line: "- ", "1. " or "> ". A marker of two spaces continues the
  /// last item.
  void open(std::string marker);
  void close();
  std::size_t depth() const { return containers_.size(); }

  /// Writes a block of one or more lines. Throws Error if the page grows past 100 MB.
  void write(std::string_view block);
  /// Writes a block that starts a section.
  void write(std::string_view block, MarkdownPage::Section section);
  void write_heading(std::size_t level, std::string title, std::string fragment);

  /// The id leads to the next block. It must live until that is written.
  void add_anchor(std::string_view id) { anchors_.push_back(id); }
  /// The rule is written only if it comes to stand between two blocks of a section.
  void add_rule() { has_rule_ = containers_.empty(); }

  MarkdownPage finish() && { return std::move(page_); }

 private:
  struct Container {
    std::string marker;
    bool has_started = false;
  };

  void separate();
  void write_line(std::string_view line);

  MarkdownPage page_;
  std::vector<Container> containers_;
  std::size_t excess_depth_ = 0;  ///< The open containers that are too deep to be shown.
  std::vector<std::string_view> anchors_;
  bool has_rule_ = false;
  std::size_t short_item_depth_ = 0;  ///< The depth of the last block if it was an item's one line, or zero.
};

}  // namespace ragno
