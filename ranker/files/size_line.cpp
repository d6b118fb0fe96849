#include "ranker/files/size_line.hpp"

#include "ranker/files/parsing.hpp"

namespace ragno {

std::optional<SizeLine> SizeLine::find(std::string_view head) {
  const auto lines = data_lines(head, 3);
  if (lines.size() < 2) return std::nullopt;
  SizeLine line{lines[0].number, std::string(lines[0].text), 0, whole_numbers(lines[0].text)};
  // A row above that starts like a comment may be a link, such as "#tag 1".
  const std::string_view above = head.substr(0, lines[0].text.data() - head.data());
  const auto has_link = [&] {
    const Layout layout = Layout::of(head);
    return std::ranges::any_of(split(above, "\r\n"), [&](std::string_view row) {
      return contains("#%", row.front()) && !layout.is_comment(row);
    });
  };
  if (line.sizes.empty() || line.sizes.size() > 3 || has_link()) return std::nullopt;
  line.is_alone = line.sizes.size() == 1;
  line.may_be_link = !line.is_alone && split_fields(lines[1].text).size() == line.sizes.size();
  const auto second = whole_numbers(lines[1].text);
  const bool has_two_lines = line.is_alone && second.size() == 1;
  if (has_two_lines) line.sizes.push_back(second[0]);
  std::string_view rest = head.substr(lines[has_two_lines ? 1 : 0].text.data() - head.data());
  take_line(rest);
  line.end = head.size() - rest.size();
  return line;
}

std::optional<SizeLine::NodeRange> SizeLine::declared_nodes(const Numbering& links, std::size_t rows,
                                                            bool prefers_link) const {
  // With fewer links than this, a link may equal the sizes by chance.
  constexpr std::size_t kMinConvincingRows = 10;
  if (sizes.size() == 3 && sizes[0] != sizes[1]) return std::nullopt;
  std::size_t nodes = sizes.front();
  std::size_t edges = sizes.back();
  if (sizes.size() == 2 && edges != rows && nodes == rows && rows >= kMinConvincingRows)
    std::swap(nodes, edges);
  const std::size_t highest = links.max_number();
  const bool is_tight = nodes == highest || nodes == highest + 1;
  if (!is_alone && edges != rows) {
    // No node has a number as high as the second, so the sizes are probably those of a longer file.
    const bool seems_cut = is_tight && rows >= kMinConvincingRows && edges > 2 * nodes && edges / 4 < rows &&
                           links.number_range();
    if (!seems_cut || prefers_link) return std::nullopt;
    throw MalformedGraph(
        "line {}: this seems to declare {} links, but {} follow. Remove the line, or pass "
        "--graph-format edge-list if it is a link",
        number, edges, rows);
  }

  const auto range = links.number_range();
  const std::uint32_t first = range && range->first == 0 ? 0 : 1;
  const bool nodes_fit = range && highest < nodes + first;
  const NodeRange declared{first, nodes_fit ? nodes : 0};
  if (is_alone) {
    if (sizes.size() == 2 && edges != rows)
      throw MalformedGraph("line {}: the file declares {} links but has {}. It may be cut short", number,
                           edges, rows);
    // A lone number that equals the count of links may be just that.
    if (sizes.size() == 1 && edges == rows && !is_tight) return NodeRange{first, 0};
    return nodes_fit || !range || sizes.size() == 2 ? std::optional(declared) : std::nullopt;
  }
  if (!range || !may_be_link) return !range || nodes_fit || is_tight ? std::optional(declared) : std::nullopt;
  if ((!nodes_fit && !is_tight) || rows < 3) return std::nullopt;
  if (rows >= kMinConvincingRows && (is_tight || edges > highest)) return declared;
  if (prefers_link) return std::nullopt;
  if (edges > nodes && is_tight) return declared;
  throw MalformedGraph(
      "line {}: {} may be a link, or the numbers of nodes and links. Pass --graph-format "
      "edge-list if it is a link, and otherwise remove it",
      number, excerpt_of(text));
}

}  // namespace ragno
