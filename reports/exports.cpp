#include "reports/exports.hpp"

#include <nlohmann/json.hpp>

#include "base/delimited.hpp"
#include "base/interrupt.hpp"
#include "base/utf8.hpp"
#include "base/xml.hpp"
#include "ranker/store/crawl_graph.hpp"
#include "ranker/store/rank_runs.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

constexpr std::array<std::string_view, 4> kViewQueries{
    "SELECT * FROM pages", "SELECT * FROM links", "SELECT * FROM ranked_pages", "SELECT * FROM graph_edges"};

std::size_t for_each_row(Statement& rows, auto write) {
  std::size_t count = 0;
  for (; rows.step(); ++count) {
    throw_if_interrupted();
    write();
  }
  return count;
}

std::string csv_line(int columns, auto cell) {
  std::string line;
  for (int column = 0; column < columns; ++column) line.append(column == 0 ? "" : ",").append(cell(column));
  return line + "\r\n";
}

nlohmann::ordered_json json_cell(const Statement& row, int column) {
  if (row.is_null(column)) return nullptr;
  if (row.is_integer(column)) return row.column<std::int64_t>(column);
  if (row.is_real(column)) return row.column<double>(column);
  return row.column<std::string_view>(column);
}

}  // namespace

std::size_t export_csv(Database& db, View view, OutputFile& output) {
  Statement rows(db, kViewQueries.at(static_cast<std::size_t>(view)));
  output.write(kUtf8ByteOrderMark);
  output.write(csv_line(rows.column_count(), [&](int column) { return rows.column_name(column); }));
  return for_each_row(rows, [&] {
    output.write(csv_line(rows.column_count(), [&](int column) {
      return rows.is_real(column) ? fmt::format("{}", rows.column<double>(column))
                                  : csv_field(rows.column<std::string_view>(column));
    }));
  });
}

std::size_t export_json_lines(Database& db, View view, OutputFile& output) {
  Statement rows(db, kViewQueries.at(static_cast<std::size_t>(view)));
  return for_each_row(rows, [&] {
    nlohmann::ordered_json object;
    for (int column = 0; column < rows.column_count(); ++column)
      object[rows.column_name(column)] = json_cell(rows, column);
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
