#include "ranker/files/edge_list.hpp"

#include "base/units.hpp"
#include "ranker/files/parsing.hpp"
#include "ranker/files/size_line.hpp"
#include "ranker/threads.hpp"

namespace ragno {
namespace {

/// Applies what the opening comments of KONECT and SNAP files declare.
void apply_opening_comments(std::string_view head, const GraphFileOptions& options, Layout& layout) {
  while (head.starts_with('%') || head.starts_with('#')) {
    const std::string line = to_lower(take_line(head));
    const auto words = split(line, " \t%#:,;");
    if (words.empty() || !layout.is_comment(line)) continue;
    const bool is_konect = line.starts_with('%');
    if ((is_konect && words[0] == "sym") ||
        (words[0] == "undirected" && (words.size() == 1 || words[1] == "graph")))
      layout.is_undirected = true;
    if (is_konect && words[0] == "bip" && !options.format) {
      throw MalformedGraph(
          "this is a bipartite KONECT network, whose two columns number different nodes. "
          "Pass --graph-format edge-list to take equal numbers as one node");
    }
  }
}

void check_weight_column(std::string_view head, const Layout& layout, ReadReport& report) {
  const std::string banner = layout.matrix ? to_lower(take_line(head = trim_left(head))) : "";
  if (contains(banner, "skew") || contains(banner, "complex"))
    throw MalformedGraph(
        "line 1: a skew-symmetric or complex matrix has negative or complex weights. Leave out --weighted");
  if (layout.weight_column) return;
  if (layout.headings.size() > std::max(layout.source_column, layout.target_column) + 2)
    throw MalformedGraph("no column is named `weight`. Give one that heading, or leave out --weighted");
  report.warnings.emplace_back(kNoWeightsWarning);
}

std::string describe_layout(const Layout& layout, std::size_t skipped) {
  if (layout.matrix) {
    return fmt::format("Matrix Market (row links to column{}{})",
                       layout.matrix->is_symmetric ? ", symmetric" : "",
                       layout.reads_weights && layout.weight_column ? ", weighted" : "");
  }
  const auto column = [&](std::size_t index) {
    return index < layout.headings.size() ? excerpt_of(layout.headings[index]) : std::to_string(index + 1);
  };
  std::string text = fmt::format("an edge list (from column {} to column {}", column(layout.source_column),
                                 column(layout.target_column));
  if (layout.reads_weights && layout.weight_column)
    text += ", weights in column " + column(*layout.weight_column);
  if (layout.is_undirected) text += ", undirected";
  if (skipped > 0)
    text += fmt::format(", without {} of other kinds than followed hyperlinks", counted(skipped, "row"));
  return text + ')';
}

/// The links of a file so far, with the counts that its sizes are checked against.
struct LinkTally {
  void add(Chunk chunk) {
    lines += chunk.lines;
    if (!chunk.error.empty()) throw MalformedGraph("line {}: {}", lines + 1, chunk.error);
    entries += chunk.entries;
    skipped += chunk.skipped;
    numbering.add(std::move(chunk));
  }

  Numbering numbering;
  std::size_t lines = 0;
  std::size_t entries = 0;
  std::size_t skipped = 0;
};

void read_pieces(PieceReader& file, const Layout& layout, LinkTally& tally) {
  std::vector<std::string> pieces(std::size_t{2} * ranker_threads());
  for (std::size_t count = pieces.size(); count == pieces.size();) {
    for (count = 0; count < pieces.size() && file.next(pieces[count], layout.separator);) ++count;
    std::vector<Chunk> chunks(count);
#pragma omp parallel for schedule(dynamic) if (count > 1)
    for (std::size_t i = 0; i < count; ++i) chunks[i] = Chunk::read(pieces[i], layout);
    for (Chunk& chunk : chunks) tally.add(std::move(chunk));
  }
}

void declare_nodes(Numbering& numbering, std::uint32_t first, std::size_t count,
                   const GraphFileOptions& options) {
  check_declared_nodes(count, options.max_declared_nodes);
  numbering.declare_numbers(first, static_cast<std::uint32_t>(count));
}

}  // namespace

Numbering read_edge_list(PieceReader& file, const GraphFileOptions& options, ReadReport& report) {
  Layout layout = Layout::of(file.head());
  layout.reads_weights = options.weighted;
  if (!layout.matrix) apply_opening_comments(file.head(), options, layout);
  if (options.weighted) check_weight_column(file.head(), layout, report);

  // Only the rest of the file tells whether a first line of numbers is a link, so that line is held back.
  const auto sizes = layout.matrix || !layout.headings.empty() ? std::nullopt : SizeLine::find(file.head());
  const std::size_t preamble_bytes = sizes ? sizes->end : layout.preamble_bytes;
  LinkTally tally{.lines = count_line_ends(file.head().substr(0, preamble_bytes))};
  file.skip(preamble_bytes);
  read_pieces(file, layout, tally);
  if (tally.entries == 0 && tally.skipped > 0)
    throw MalformedGraph(
        "by the columns Type, Follow, Nofollow and Rel, none of its rows is a followed hyperlink");
  report.description = describe_layout(layout, tally.skipped);

  if (layout.matrix) {
    if (tally.entries != layout.matrix->entries)
      throw MalformedGraph("it declares {} entries but has {}. It may be cut short", layout.matrix->entries,
                           tally.entries);
    declare_nodes(tally.numbering, 1, layout.matrix->size, options);
  } else if (sizes) {
    if (const auto nodes =
            sizes->declared_nodes(tally.numbering, tally.entries, options.format.has_value())) {
      declare_nodes(tally.numbering, nodes->first, nodes->count, options);
      report.description += " below a line of sizes";
    } else {
      tally.lines = sizes->number - 1;
      tally.add(Chunk::read(sizes->text, layout));
    }
  }
  return std::move(tally.numbering);
}

}  // namespace ragno
