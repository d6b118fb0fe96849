#include "markdown/selection.hpp"

#include <algorithm>

namespace ragno {
namespace {

/// What a node and its descendants hold.
struct SubtreeSummary {
  std::size_t shown_bytes = 0;
  std::size_t rows = 0;
  std::size_t cells = 0;
  bool has_header = false;
  bool has_list = false;
  bool has_large_block = false;  ///< A heading, a table or a block of code, none of which fits in a cell.
};

/// The heuristics follow those by which screen readers tell data tables from layout tables.
bool holds_tabular_data(const SubtreeSummary& table) {
  constexpr std::size_t kMaxMeanCellBytes = 500;
  if (table.shown_bytes == 0 || table.has_large_block || table.cells <= table.rows) return false;
  return table.has_header ||
         (table.rows > 1 && !table.has_list && table.shown_bytes <= kMaxMeanCellBytes * table.cells);
}

std::vector<SubtreeSummary> summarise_subtrees(std::span<const MarkupNode> nodes,
                                               const std::vector<bool>& is_shown) {
  using enum MarkupKind;
  std::vector<SubtreeSummary> summaries(nodes.size());
  for (std::size_t i = nodes.size() - 1; i > 0; --i) {  // In reverse preorder, children come first.
    const MarkupKind kind = nodes[i].kind;
    SubtreeSummary own = summaries[i];
    if (is_shown[i]) own.shown_bytes = kind == image ? 1 : trim(nodes[i].text).size();
    SubtreeSummary& parent = summaries[nodes[i].parent];
    parent.shown_bytes += own.shown_bytes;
    parent.rows += own.rows + (kind == row ? 1 : 0);
    parent.cells += own.cells + (kind == cell || kind == header_cell ? 1 : 0);
    parent.has_header = parent.has_header || own.has_header || kind == header_cell;
    if (own.shown_bytes == 0) continue;
    parent.has_list = parent.has_list || own.has_list || kind == item || kind == definition;
    parent.has_large_block = parent.has_large_block || own.has_large_block || kind == heading ||
                             kind == table || kind == preformatted;
  }
  return summaries;
}

/// An image with alt text is shown if its block is. One without is shown only if the blocks before and after
/// it are.
bool is_leaf_shown(const MarkupNode& node, const std::vector<bool>& blocks) {
  const bool is_in_shown_block = node.block < blocks.size() && blocks[node.block];
  if (node.kind == MarkupKind::text) return is_in_shown_block || trim(node.text).empty();
  if (node.kind != MarkupKind::image || node.url.empty()) return false;
  if (!node.text.empty()) return is_in_shown_block;
  return node.block > 0 && blocks[node.block - 1] && (is_in_shown_block || node.block == blocks.size());
}

std::vector<bool> select_leaves(std::span<const MarkupNode> nodes, const std::vector<bool>& blocks) {
  std::vector<bool> is_shown;
  for (const MarkupNode& node : nodes) is_shown.push_back(is_leaf_shown(node, blocks));
  return is_shown;
}

}  // namespace

std::vector<bool> select_blocks(std::span<const TextBlock> blocks, const std::vector<bool>& is_boilerplate) {
  using enum BlockKind;
  const bool is_all_navigation = std::ranges::all_of(
      blocks, [](const TextBlock& block) { return block.kind == navigation || is_metadata(block.kind); });
  std::vector<bool> is_shown(blocks.size());
  for (std::size_t i = blocks.size(); i-- > 0;) {
    const BlockKind kind = blocks[i].kind;
    if (is_metadata(kind) || kind == hidden || kind == no_snippet ||
        (kind == navigation && !is_all_navigation))
      continue;
    const bool heads_content = (kind == heading || kind == term) && i + 1 < blocks.size() &&
                               is_shown[i + 1] && blocks[i + 1].kind != heading;
    is_shown[i] = !is_boilerplate[i] || heads_content;
  }
  return is_shown;
}

ContentSelection select_content(std::span<const MarkupNode> nodes, std::span<const TextBlock> blocks,
                                const std::vector<bool>& is_boilerplate) {
  const std::vector<bool> own_leaves = select_leaves(nodes, select_blocks(blocks, is_boilerplate));
  const std::vector<SubtreeSummary> summaries = summarise_subtrees(nodes, own_leaves);
  std::vector<bool> is_data_table(nodes.size());
  std::vector<bool> is_left_out = is_boilerplate;
  std::size_t whole_end = 0;  // The end of the table or block of code that is kept whole.
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    const MarkupNode& node = nodes[i];
    is_data_table[i] = node.kind == MarkupKind::table && holds_tabular_data(summaries[i]);
    if (is_data_table[i] || (node.kind == MarkupKind::preformatted && summaries[i].shown_bytes > 0))
      whole_end = std::max<std::size_t>(whole_end, node.end);
    const bool is_leaf = node.kind == MarkupKind::text || node.kind == MarkupKind::image;
    if (i < whole_end && is_leaf && !trim(node.text).empty() && node.block < blocks.size())
      is_left_out[node.block] = false;
  }
  return {select_leaves(nodes, select_blocks(blocks, is_left_out)), std::move(is_data_table)};
}

}  // namespace ragno
