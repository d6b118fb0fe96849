#include "reports/exports.hpp"

#include <span>
#include <variant>

#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "base/delimited.hpp"
#include "base/interrupt.hpp"
#include "base/utf8.hpp"
#include "base/xml.hpp"
#include "ranker/store/crawl_graph.hpp"
#include "schema/json_array.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

using Cell = std::variant<std::nullptr_t, std::int64_t, double, std::string_view>;
using Row = std::span<const Cell>;

constexpr std::array<std::string_view, 4> kViewNames{"pages", "links", "ranked_pages", "graph_edges"};

/// The text of every URL, in one string.
class UrlTexts {
 public:
  explicit UrlTexts(Database& db) {
    for (const auto [id, url] :
         db.rows<std::size_t, std::string_view>("SELECT id, text FROM url ORDER BY id")) {
      starts_.resize(id + 1, texts_.size());
      texts_ += url;
    }
    starts_.push_back(texts_.size());
  }

  std::string_view operator[](UrlId url) const {
    const auto id = static_cast<std::size_t>(url);
    return std::string_view(texts_).substr(starts_.at(id), starts_.at(id + 1) - starts_.at(id));
  }

 private:
  std::string texts_;
  std::vector<std::size_t> starts_;  ///< By id, and then the end.
};

class ViewReader {
 public:
  ViewReader(Database& db, View view)
      : db_(db),
        view_(view),
        snapshot_(db),
        rows_(db, fmt::format("SELECT * FROM {}", kViewNames.at(static_cast<std::size_t>(view)))) {
    for (int column = 0; column < rows_.column_count(); ++column)
      names_.emplace_back(rows_.column_name(column));
  }

  const std::vector<std::string>& names() const { return names_; }

  /// Returns the number of rows.
  std::size_t for_each_row(auto write) {
    std::size_t count = 0;
    const auto counted_write = [&](Row row) {
      throw_if_interrupted();
      write(row);
      ++count;
    };
    view_ == View::links ? read_links(counted_write) : read_view(counted_write);
    return count;
  }

 private:
  Cell cell(int column) const {
    if (rows_.is_null(column)) return nullptr;
    if (rows_.is_integer(column)) return rows_.column<std::int64_t>(column);
    if (rows_.is_real(column)) return rows_.column<double>(column);
    return rows_.column<std::string_view>(column);
  }

  void read_view(auto write) {
    for (std::vector<Cell> row(names_.size()); rows_.step(); write(row)) {
      for (std::size_t column = 0; column < row.size(); ++column)
        row[column] = cell(static_cast<int>(column));
    }
  }

  /// Gives the rows of the view `links` from its tables, since the view spends most of its time looking up
  /// URLs and expanding anchors.
  void read_links(auto write) {
    constexpr std::string_view kSql = R"(
      SELECT visit.url, target, anchors, nofollow, navigation OR is_boilerplate
      FROM visit CROSS JOIN url ON url.id = visit.url AND url.state = 'ok'
      CROSS JOIN link ON link.id BETWEEN first_link AND last_link AND nofollow < 2)";
    const UrlTexts urls(db_);
    for (const auto [source, target, anchors, nofollow, navigation] :
         db_.rows<UrlId, UrlId, std::string_view, std::int64_t, std::int64_t>(kSql)) {
      for (const std::string_view anchor : parse_json_strings(anchors))
        write(std::array<Cell, 5>{urls[source], urls[target], anchor, nofollow, navigation});
    }
  }

  Database& db_;
  View view_;
  Snapshot snapshot_;
  Statement rows_;
  std::vector<std::string> names_;
};

void append_csv_cell(std::string& line, const Cell& cell) {
  if (const auto* text = std::get_if<std::string_view>(&cell)) append_csv_field(line, *text);
  if (const auto* integer = std::get_if<std::int64_t>(&cell)) line += fmt::format_int(*integer).c_str();
  if (const auto* real = std::get_if<double>(&cell)) line += fmt::to_string(*real);
}

}  // namespace

std::size_t export_csv(Database& db, View view, OutputFile& output) {
  ViewReader reader(db, view);
  output.print("{}{}\r\n", kUtf8ByteOrderMark, fmt::join(reader.names(), ","));
  std::string line;
  return reader.for_each_row([&](Row row) {
    line.clear();
    for (const Cell& cell : row) {
      if (&cell != row.data()) line += ',';
      append_csv_cell(line, cell);
    }
    output.write(line += "\r\n");
  });
}

std::size_t export_json_lines(Database& db, View view, OutputFile& output) {
  ViewReader reader(db, view);
  return reader.for_each_row([&](Row row) {
    nlohmann::ordered_json object;
    for (std::size_t column = 0; column < row.size(); ++column)
      std::visit([&](auto value) { object[reader.names()[column]] = value; }, row[column]);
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
