#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "markdown/block_writer.hpp"
#include "markdown/escape.hpp"
#include "markdown/inline_writer.hpp"
#include "markdown/render.hpp"
#include "markdown/selection.hpp"
#include "markdown/table.hpp"

namespace ragno {
namespace {

/// Walks the nodes with an explicit stack, since the page controls the depth.
class MarkupRenderer {
 public:
  MarkupRenderer(std::span<const MarkupNode> nodes, std::span<const TextBlock> blocks,
                 ContentSelection selection)
      : nodes_(nodes), blocks_(blocks), selection_(std::move(selection)) {}

  MarkdownPage render() && {
    open_.emplace_back();  // What the root inherits.
    for (std::size_t i = 0; i < nodes_.size(); ++i) {
      while (open_.size() > 1 && open_.back().node->end <= i) leave();
      enter(i);
    }
    while (open_.size() > 1) leave();
    return std::move(writer_).finish();
  }

 private:
  using enum MarkupKind;

  /// Where text goes.
  enum class Mode : std::uint8_t {
    paragraphs,
    one_line,  ///< Into a heading, a term or a cell, in which blocks are only separated by spaces.
    verbatim,
  };
  /// The state that a node inherits.
  struct Context {
    Mode mode = Mode::paragraphs;
    InlineStyle style;
    bool in_title = false;
    bool in_link = false;
  };
  struct Frame {
    const MarkupNode* node = nullptr;
    Context context;
    bool is_container = false;
    bool is_data_table = false;
    bool has_term = false;  ///< One of its children was written as a term.
    std::uint32_t items = 0;
  };

  void enter(std::size_t index) {
    const MarkupNode& node = nodes_[index];
    const Context outer = open_.back().context;
    open_.push_back({&node, outer});
    if (node.kind >= block) end_block(outer.mode);
    if (!node.id.empty()) writer_.add_anchor(node.id);
    if (node.kind == text || node.kind == image) {
      if (selection_.is_shown[index]) add_leaf(node, outer);
    } else if (node.kind < block) {
      enter_inline(node, open_.back().context);
    } else if (outer.mode == Mode::paragraphs) {
      enter_block(index, open_.back(), open_.end()[-2]);
    }
  }

  void leave() {
    const Frame frame = open_.back();
    open_.pop_back();
    const MarkupNode& node = *frame.node;
    const Context& outer = open_.back().context;
    if (frame.context.in_link && !outer.in_link) line_.set_link({});
    if (node.kind == gap && outer.mode != Mode::verbatim) line_.add_text(" ", {});
    if (node.kind < block) return;
    frame.context.mode == outer.mode ? end_block(outer.mode) : write_gathered(node);
    if (frame.is_data_table) writer_.write(std::exchange(table_, std::nullopt)->text());
    if (frame.is_container) writer_.close();
  }

  void add_leaf(const MarkupNode& node, const Context& context) {
    if (context.mode == Mode::verbatim) {
      code_ += node.text;
      return;
    }
    if (node.kind == image) return line_.add_image(node.text, node.url);
    if (is_exponent(node)) {
      line_.add_text("^", context.style);
    } else if (node.follows_gap) {
      line_.add_text(" ", {});
    }
    line_.add_text(node.text, context.style);
    if (context.in_title && fragment_.empty() && node.block < blocks_.size() && !trim(node.text).empty()) {
      const std::string_view section = blocks_[node.block].section;
      if (section != TextBlock::kNoFragment && section != TextBlock::kResumesHeading) fragment_ = section;
    }
  }

  void enter_inline(const MarkupNode& node, Context& context) {
    if (context.mode == Mode::verbatim) {
      if (node.kind == line_break) code_ += '\n';
      return;
    }
    switch (node.kind) {
      // A heading or a term is styled as a whole, so emphasis within it is dropped.
      case emphasis: context.style.emphasis = !context.in_title; break;
      case strong: context.style.strong = context.style.strong || !context.in_title; break;
      case strikethrough: context.style.strikethrough = true; break;
      case code: context.style.code = true; break;
      case gap: line_.add_text(" ", {}); break;
      case line_break: context.mode == Mode::paragraphs ? break_line() : line_.add_text(" ", {}); break;
      case link:
        if (!node.url.empty() && !std::exchange(context.in_link, true)) line_.set_link(node.url);
        break;
      default: break;
    }
  }

  /// Whether a superscript needs a "^" before it. Without one, ten to the third would read as 103.
  bool is_exponent(const MarkupNode& leaf) const {
    const MarkupNode& parent = nodes_[leaf.parent];
    if (parent.kind != superscript || parent.end != leaf.parent + 2) return false;
    const std::string_view content = trim(leaf.text);
    return content.size() == 1 || (!content.starts_with('[') && std::ranges::any_of(content, is_digit));
  }

  void enter_block(std::size_t index, Frame& frame, Frame& parent) {
    const auto open_container = [&](std::string marker) {
      writer_.open(std::move(marker));
      frame.is_container = true;
    };
    Context& context = frame.context;
    switch (frame.node->kind) {
      case rule: writer_.add_rule(); break;
      case quote: open_container("> "); break;
      case item:
        open_container(parent.node->kind == ordered_list
                           ? fmt::format("{}. ", parent.node->number + parent.items++)
                           : "- ");
        break;
      case term:
        open_container("- ");
        context = {Mode::one_line, {.strong = true}, true, context.in_link};
        break;
      case definition:
        if (parent.has_term) open_container("  ");
        break;
      case heading: context = {Mode::one_line, {}, true, context.in_link}; break;
      case preformatted: context.mode = Mode::verbatim; break;
      case table:
        frame.is_data_table = selection_.is_data_table[index] && !table_;
        if (frame.is_data_table) table_.emplace();
        break;
      case row:
        if (table_) table_->start_row();
        break;
      case cell:
      case header_cell:
        if (table_) context.mode = Mode::one_line;
        break;
      default: break;
    }
  }

  /// Writes the text of a node that has changed the mode.
  void write_gathered(const MarkupNode& node) {
    if (node.kind == preformatted) return writer_.write(fenced_code(std::exchange(code_, {}), node.text));
    std::string line = line_.take();
    std::string fragment = std::exchange(fragment_, {});
    if (node.kind == heading) return writer_.write_heading(node.number, std::move(line), std::move(fragment));
    if (node.kind != term) return table_->add_cell(line, node.kind == header_cell, node.number, node.rows);
    if (line.empty()) return;
    open_.back().has_term = true;
    const std::size_t level = MarkdownPage::Section::kTermLevel + writer_.depth();
    writer_.write(escape_line_start(line), {.level = level, .title = line, .fragment = std::move(fragment)});
  }

  /// Two line breaks in a row end a paragraph.
  void break_line() {
    const std::string line = line_.take();
    if (line.empty()) return writer_.write(std::exchange(paragraph_, {}));
    paragraph_.append(paragraph_.empty() ? "" : "  \n").append(escape_line_start(line));
  }

  void end_block(Mode mode) {
    if (mode == Mode::one_line) return line_.add_text(" ", {});
    if (mode == Mode::paragraphs) {
      break_line();
      writer_.write(std::exchange(paragraph_, {}));
    } else if (!code_.empty() && !code_.ends_with('\n')) {
      code_ += '\n';
    }
  }

  std::span<const MarkupNode> nodes_;
  std::span<const TextBlock> blocks_;
  ContentSelection selection_;
  std::vector<Frame> open_;

  InlineWriter line_;
  std::string paragraph_;  ///< The finished lines of the current paragraph.
  std::string code_;
  std::string fragment_;  ///< That of the current heading or term.
  std::optional<TableWriter> table_;
  BlockWriter writer_;
};

}  // namespace

MarkdownPage render_markup(std::span<const MarkupNode> nodes, std::span<const TextBlock> blocks,
                           const std::vector<bool>& is_boilerplate) {
  return MarkupRenderer(nodes, blocks, select_content(nodes, blocks, is_boilerplate)).render();
}

}  // namespace ragno
