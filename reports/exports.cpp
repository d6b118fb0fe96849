#include "reports/exports.hpp"

#include <nlohmann/json.hpp>

#include "base/delimited.hpp"
#include "base/interrupt.hpp"
#include "base/utf8.hpp"
#include "base/xml.hpp"
#include "ranker/store/crawl_graph.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

/// Gives the rows of the view `links` in the order in which they are stored, with each target as its id.
constexpr std::string_view kLinksQuery = R"(
  SELECT url.text AS source, target, anchor.value AS anchor, nofollow, navigation OR is_boilerplate AS navigation
  FROM visit CROSS JOIN url ON url.id = visit.url AND url.state = 'ok'
  CROSS JOIN link ON link.id BETWEEN first_link AND last_link AND nofollow < 2
  CROSS JOIN json_each(anchors) AS anchor)";
constexpr int kTargetColumn = 1;

constexpr std::array<std::string_view, 4> kViewQueries{
    "SELECT * FROM pages", kLinksQuery, "SELECT * FROM ranked_pages", "SELECT * FROM graph_edges"};

/// Reads a view. For links it holds every URL in memory, since looking up each target would take most of the
/// time.
class ViewReader {
 public:
  ViewReader(Database& db, View view)
      : snapshot_(db),
        rows_(db, kViewQueries.at(static_cast<std::size_t>(view))),
        has_targets_(view == View::links) {
    if (!has_targets_) return;
    for (const auto [id, url] :
         db.rows<std::size_t, std::string_view>("SELECT id, text FROM url ORDER BY id")) {
      url_starts_.resize(id + 1, urls_.size());
      urls_ += url;
    }
    url_starts_.push_back(urls_.size());
  }

  int columns() const { return rows_.column_count(); }
  auto name(int column) const { return rows_.column_name(column); }

  /// Steps through the rows, calls `write` at each, and returns their number.
  std::size_t for_each_row(auto write) {
    std::size_t count = 0;
    for (; rows_.step(); ++count) {
      throw_if_interrupted();
      write();
    }
    return count;
  }

  void append_csv(int column, std::string& line) const {
    if (is_target(column)) return append_csv_field(line, target());
    if (rows_.is_real(column)) {
      line += fmt::to_string(rows_.column<double>(column));
    } else {
      append_csv_field(line, rows_.column<std::string_view>(column));
    }
  }

  nlohmann::ordered_json json(int column) const {
    if (is_target(column)) return target();
    if (rows_.is_null(column)) return nullptr;
    if (rows_.is_integer(column)) return rows_.column<std::int64_t>(column);
    if (rows_.is_real(column)) return rows_.column<double>(column);
    return rows_.column<std::string_view>(column);
  }

 private:
  bool is_target(int column) const { return has_targets_ && column == kTargetColumn; }

  std::string_view target() const {
    const auto id = rows_.column<std::size_t>(kTargetColumn);
    return std::string_view(urls_).substr(url_starts_.at(id), url_starts_.at(id + 1) - url_starts_.at(id));
  }

  Snapshot snapshot_;
  Statement rows_;
  bool has_targets_;
  std::string urls_;                     ///< All of them, end to end.
  std::vector<std::size_t> url_starts_;  ///< By id, and then the end.
};

}  // namespace

std::size_t export_csv(Database& db, View view, OutputFile& output) {
  ViewReader reader(db, view);
  std::string line;
  const auto write_line = [&](auto append_cell) {
    line.clear();
    for (int column = 0; column < reader.columns(); ++column) {
      if (column > 0) line += ',';
      append_cell(column);
    }
    output.write(line += "\r\n");
  };
  output.write(kUtf8ByteOrderMark);
  write_line([&](int column) { line += reader.name(column); });
  return reader.for_each_row([&] { write_line([&](int column) { reader.append_csv(column, line); }); });
}

std::size_t export_json_lines(Database& db, View view, OutputFile& output) {
  ViewReader reader(db, view);
  return reader.for_each_row([&] {
    nlohmann::ordered_json object;
    for (int column = 0; column < reader.columns(); ++column)
      object[reader.name(column)] = reader.json(column);
    output.write(object.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace) + '\n');
  });
}

std::size_t export_graphml(Database& db, OutputFile& output) {
  const Snapshot snapshot(db);
  const CrawlGraph crawl = CrawlGraph::load(db);
  output.write(R"(<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="url" for="node" attr.name="url" attr.type="string"/>
<key id="title" for="node" attr.name="title" attr.type="string"/>
<key id="pagerank" for="node" attr.name="pagerank" attr.type="double"/>
<key id="navigation" for="edge" attr.name="navigation" attr.type="boolean"/>
<graph edgedefault="directed">
)");
  for (Node node = 0; node < crawl.ids.size(); ++node) {
    for (const auto [title, rank] : db.rows<std::string_view, std::optional<double>>(
             R"(SELECT title, value FROM node JOIN content ON content.id = node.content
                LEFT JOIN current_pagerank ON node = node.id WHERE node.id = ?)",
             crawl.ids[node])) {
      output.print(R"(<node id="n{}"><data key="url">{}</data><data key="title">{}</data>)", node,
                   xml_escaped(crawl.named.names[node]), xml_escaped(title));
      if (rank) output.print(R"(<data key="pagerank">{}</data>)", *rank);
      output.write("</node>\n");
    }
  }
  crawl.named.graph.for_each_edge([&](Node source, Node target, bool navigation) {
    output.print("<edge source=\"n{}\" target=\"n{}\"><data key=\"navigation\">{}</data></edge>\n", source,
                 target, navigation);
  });
  output.write("</graph>\n</graphml>\n");
  return crawl.named.graph.edges();
}

std::size_t export_matrix_market(Database& db, OutputFile& output) {
  const NamedGraph named = CrawlGraph::load(db).named;
  output.write("%%MatrixMarket matrix coordinate pattern general\n% Row links to column. The pages:\n");
  for (Node node = 0; node < named.graph.nodes(); ++node)
    output.print("% {} {}\n", node + 1, named.names[node]);
  output.print("{0} {0} {1}\n", named.graph.nodes(), named.graph.edges());
  named.graph.for_each_edge([&](Node source, Node target, bool /*navigation*/) {
    output.print("{} {}\n", source + 1, target + 1);
  });
  return named.graph.edges();
}

}  // namespace ragno
