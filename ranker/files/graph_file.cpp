#include "ranker/files/graph_file.hpp"

#include "ranker/files/edge_list.hpp"
#include "ranker/files/foreign_formats.hpp"
#include "ranker/files/readers.hpp"
#include "ranker/files/similar_names.hpp"

namespace ragno {
namespace {

/// A null reader stands for `read_edge_list`, which alone does not need the whole text at once.
using TextReader = Chunk (*)(std::string_view, GraphCollector);

FileHead head_of(const PieceReader& file) {
  constexpr std::size_t kSampledLines = 200;
  std::string_view text = file.head();
  if (const std::size_t end = text.find_last_of("\r\n"); !file.head_is_whole() && end != kNotFound)
    text = text.substr(0, end);
  return {text, file.head_is_whole(), data_lines(text, kSampledLines)};
}

/// Returns the format that the file itself declares, if it declares one.
std::optional<GraphFormat> declared_format(const FileHead& head) {
  if (is_matrix_market(head.text)) return GraphFormat::matrix_market;
  if (is_graphml(head)) return GraphFormat::graphml;
  if (is_gml(head)) return GraphFormat::gml;
  if (is_pajek(head)) return GraphFormat::pajek;
  return std::nullopt;
}

/// Tells apart the formats that are only lines of names or numbers.
TextReader guess_reader(const FileHead& head) {
  if (has_tagged_lines(head)) return read_tagged_lines;
  const FormatMatch matrix = match_dense_matrix(head);
  if (matrix == FormatMatch::yes) return read_dense_matrix;
  if (match_node_table(head) != FormatMatch::no) return read_node_table;
  if (matrix == FormatMatch::perhaps) {
    throw MalformedGraph(
        "this may be a square matrix, or an edge list with further columns. "
        "Pass --graph-format matrix or --graph-format edge-list");
  }
  const FormatMatch lists = match_adjacency_list(head);
  if (lists == FormatMatch::yes) return read_adjacency_list;
  if (has_relation_column(head)) {
    throw MalformedGraph(
        "the second column seems to hold a relation, as in SIF. Add a header such as "
        "`source relation target`, or pass --graph-format edge-list if it holds the targets");
  }
  if (lists == FormatMatch::perhaps) {
    throw MalformedGraph(
        "this may be an adjacency list, or an edge list with further columns. "
        "Pass --graph-format adjacency-list or --graph-format edge-list");
  }
  return nullptr;
}

TextReader choose_reader(const FileHead& head, std::optional<GraphFormat> format) {
  const auto name_of = [](GraphFormat it) { return kGraphFormatNames[static_cast<std::size_t>(it)]; };
  if (const auto declared = declared_format(head)) {
    if (format && format != declared)
      throw MalformedGraph("the file says that it is {}, not {}. Leave out --graph-format",
                           name_of(*declared), name_of(*format));
    format = declared;
  } else if (const auto foreign = foreign_text_format(head)) {
    throw MalformedGraph("this is {}, which Ragno does not read. Convert it to GraphML or to an edge list",
                         *foreign);
  } else if (format == GraphFormat::matrix_market) {
    throw MalformedGraph(
        "line 1: a Matrix Market file starts with `%%MatrixMarket matrix coordinate`. Leave out "
        "--graph-format");
  }
  if (!format) return guess_reader(head);
  switch (*format) {
    case GraphFormat::adjacency_list: return read_adjacency_list;
    case GraphFormat::matrix: return read_dense_matrix;
    case GraphFormat::graphml: return read_graphml;
    case GraphFormat::gml: return read_gml;
    case GraphFormat::pajek: return read_pajek;
    case GraphFormat::matrix_market: return nullptr;
    case GraphFormat::edge_list: break;
  }
  if (has_tagged_lines(head)) return read_tagged_lines;
  return match_node_table(head) == FormatMatch::yes ? read_node_table : nullptr;
}

Numbering read_links(const std::string& path, const GraphFileOptions& options, ReadReport& report) {
  PieceReader file(path);
  try {
    const TextReader read = choose_reader(head_of(file), options.format);
    if (read == nullptr) return read_edge_list(file, options, report);
    Numbering numbering;
    numbering.add(read(file.read_all(), GraphCollector(options, report)));
    return numbering;
  } catch (const MalformedGraph& error) {
    const std::string_view cause = error.what();
    throw InputError("{}{} {}", path, cause.starts_with("line ") ? ',' : ':', cause);
  }
}

}  // namespace

NamedGraph read_graph_file(const std::string& path, const BuildOptions& build,
                           const GraphFileOptions& options, ReadReport* report) {
  ReadReport found;
  NamedGraph result = read_links(path, options, found).finish(build);
  if (result.names.size() == 0)
    throw InputError("{} is empty: it holds no link. Write one `source target` a line", path);
  if (report != nullptr) {
    if (auto warning = similar_names_warning(result.names)) found.warnings.push_back(std::move(*warning));
    *report = std::move(found);
  }
  return result;
}

}  // namespace ragno
