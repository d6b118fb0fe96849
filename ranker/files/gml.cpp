// GML is a tree of `key value` pairs, in which a value is a number, a quoted string or a [ list ] of pairs.

#include "base/xml.hpp"
#include "ranker/files/readers.hpp"

namespace ragno {
namespace {

class GmlScanner {
 public:
  explicit GmlScanner(std::string_view text) : rest_(text) {}

  /// Returns a bracket, a word or a string with its quotes. It is empty at the end of the text.
  std::string_view next() {
    advance(rest_.size() - trim_left(rest_).size());
    while (rest_.starts_with('#')) {
      advance(rest_.find_first_of("\r\n"));
      advance(rest_.size() - trim_left(rest_).size());
    }
    std::size_t size = std::max<std::size_t>(1, rest_.find_first_of(" \t\r\n\f[]\""));
    if (rest_.starts_with('"')) size = std::min(rest_.find('"', 1), rest_.size()) + 1;
    line_.number = next_line_;
    return line_.text = advance(size);
  }

  /// The last token, with the number of its line.
  const NumberedLine& line() const { return line_; }

 private:
  std::string_view advance(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    next_line_ += count_line_ends(taken);
    return taken;
  }

  std::string_view rest_;
  std::size_t next_line_ = 1;
  NumberedLine line_;
};

/// Removes a value's quotes, and decodes XML's named and numeric character references.
std::string decode_gml_value(std::string_view value) {
  if (value.starts_with('"')) value = trim(value, "\"");
  return xml_unescaped(value);
}

class GmlReader {
 public:
  GmlReader(std::string_view text, GraphCollector& graph) : scanner_(text), graph_(graph) {}

  void read() {
    std::size_t graphs = 0;
    for (std::string_view key = scanner_.next(); !key.empty(); key = scanner_.next()) {
      if (!equals_ignoring_case(key, "graph")) {
        // "Creator" and "Version" come first, and some programs write them with several words.
        if (key == "[") skip_list();
        continue;
      }
      if (++graphs > 1) scanner_.line().refuse("a file may hold only one graph");
      if (scanner_.next() != "[") scanner_.line().refuse("expected `graph [`");
      read_graph();
    }
    if (graphs == 0) throw MalformedGraph("GML needs a `graph [ ... ]`, and this file has none");
  }

 private:
  struct PendingEdge {
    std::string source;
    std::string target;
    double weight;
  };
  using Attributes = std::vector<std::pair<std::string, NumberedLine>>;

  std::string_view next_in_list() {
    const std::string_view token = scanner_.next();
    if (token.empty())
      throw MalformedGraph("line {}: the file ends before a `]`. It may be cut short",
                           scanner_.line().number);
    return token;
  }

  /// Calls `visit(key, value)` for each pair of a list. If the value is "[", `visit` must consume that list.
  void for_each_pair(auto visit) {
    for (std::string_view key = next_in_list(); key != "]"; key = next_in_list()) {
      if (!is_alpha(key.front()) && key.front() != '_') scanner_.line().refuse("expected a key");
      const std::string_view value = next_in_list();
      if (value == "]") scanner_.line().refuse("expected a value");
      visit(to_lower(key), value);
    }
  }

  /// Counts brackets, so no depth of nesting can overflow the stack.
  void skip_list() {
    for (std::size_t depth = 1; depth > 0;) {
      const std::string_view token = next_in_list();
      if (token == "[") ++depth;
      if (token == "]") --depth;
    }
  }

  Attributes read_attributes() {
    Attributes attributes;
    for_each_pair([&](std::string key, std::string_view value) {
      if (value == "[") return skip_list();
      attributes.emplace_back(std::move(key), scanner_.line());
    });
    return attributes;
  }

  static NumberedLine find(const Attributes& attributes, std::initializer_list<std::string_view> keys) {
    for (const std::string_view key : keys) {
      for (const auto& [name, value] : attributes) {
        if (name == key && value.text != "\"\"") return value;
      }
    }
    return {};
  }

  void read_graph() {
    bool is_directed = false;  // It may be declared after the edges.
    std::vector<PendingEdge> edges;
    for_each_pair([&](const std::string& key, std::string_view value) {
      if (key == "directed") is_directed = is_one_of(to_lower(trim(value, "\"")), {"1", "true"});
      if (value != "[") return;
      if (key != "node" && key != "edge") return skip_list();
      const std::size_t line = scanner_.line().number;
      const Attributes attributes = read_attributes();
      const auto text = [&](std::initializer_list<std::string_view> keys) {
        return decode_gml_value(find(attributes, keys).text);
      };
      if (key == "node") {
        const std::string id = text({"id", "name", "label"});
        if (id.empty() || !graph_.add_node(id, text({"name", "label", "url"})))
          throw MalformedGraph("line {}: each node needs an id of its own", line);
      } else {
        const NumberedLine weight = find(attributes, {"weight", "value"});
        edges.push_back(
            {text({"source"}), text({"target"}), graph_.weight_of(trim(weight.text, "\""), weight)});
        if (edges.back().source.empty() || edges.back().target.empty())
          throw MalformedGraph("line {}: an edge needs a source and a target", line);
      }
    });
    for (const PendingEdge& edge : edges)
      graph_.add_edge({edge.source, edge.target, is_directed, edge.weight});
    graph_.require_declared_ends();
  }

  GmlScanner scanner_;
  GraphCollector& graph_;
};

}  // namespace

bool is_gml(const FileHead& head) {
  constexpr int kMaxOpeningTokens = 24;
  GmlScanner scanner(head.text);
  std::string_view last;
  for (int i = 0; i < kMaxOpeningTokens; ++i) {
    const std::string_view token = scanner.next();
    if (token == "{") return false;
    if (token == "[")
      return equals_ignoring_case(last, "graph") &&
             !contains(head.text.substr(0, token.data() - head.text.data()), '{');
    last = token;
  }
  return false;
}

Chunk read_gml(std::string_view text, GraphCollector graph) {
  GmlReader(text, graph).read();
  return std::move(graph).finish("GML");
}

}  // namespace ragno
