// Each line of an adjacency list has a node and then its targets: `a b c`, `a: b, c` or `a -> [b, c]`.

#include <set>

#include "base/delimited.hpp"
#include "ranker/files/readers.hpp"

namespace ragno {
namespace {

using AdjacencyRow = std::vector<std::string>;  ///< A node, and then its targets.

/// Returns where a colon or an arrow ends the line's node, and how long that mark is.
std::optional<std::pair<std::size_t, std::size_t>> find_list_mark(std::string_view line) {
  const std::size_t end = line.find_first_not_of("0123456789");
  if (end > 0 && end != kNotFound && line[end] == ':' && !contains(line.substr(end + 1), ':'))
    return std::pair(end, 1);
  const std::size_t colon =
      std::min({line.find(": "), line.find(":\t"), line.ends_with(':') ? line.size() - 1 : kNotFound});
  const std::size_t at = std::min(colon, line.find("->"));
  if (at == kNotFound || line.substr(0, at).find_first_of("\t{,;") != kNotFound) return std::nullopt;
  return std::pair(at, at == colon ? 1 : 2);
}

struct ListSyntax {
  AdjacencyRow split_line(std::string_view line) const {
    line = trim(line);
    AdjacencyRow row;
    if (const auto mark = is_marked ? find_list_mark(line) : std::nullopt) {
      row.emplace_back(trim(line.substr(0, mark->first), " \"'"));
      line = trim(line.substr(mark->first + mark->second));
    } else if (after_node != between_targets) {
      row.emplace_back(trim(cut(line, after_node).first, " \""));
      line = trim(cut(line, after_node).second);
    }
    const bool is_bracketed = line.starts_with('[') && trim(line, ",").ends_with(']');
    if (is_bracketed) line = trim(line, "[],");
    for (const std::string& field : split_row(line, between_targets)) {
      if (!field.empty()) row.emplace_back(is_bracketed ? trim(field, "'") : field);
    }
    // Some lists of numbers end each line with -1.
    if (row.size() > 1 && row.back() == "-1" && is_digits(row[0])) row.pop_back();
    if (row.empty()) row.emplace_back();
    return row;
  }

  std::vector<AdjacencyRow> split_lines(NumberedLines lines) const {
    std::vector<AdjacencyRow> rows;
    for (const NumberedLine& line : lines) rows.push_back(split_line(line.text));
    return rows;
  }

  bool is_marked;
  char after_node;
  char between_targets;
};

/// Knows the names that are likely to be nodes: those that start a row, and any number or URL if all the rows
/// start with one.
class ListedNodes {
 public:
  explicit ListedNodes(const std::vector<AdjacencyRow>& rows) {
    for (const AdjacencyRow& row : rows) names_.insert(row[0]);
    are_numbers_ = std::ranges::all_of(names_, is_digits);
    are_urls_ = std::ranges::all_of(names_, is_url);
  }

  std::size_t size() const { return names_.size(); }
  bool are_numbers() const { return are_numbers_; }
  bool has_row(const std::string& name) const { return names_.contains(name); }
  bool is_likely(const std::string& name) const {
    return has_row(name) || (are_numbers_ && is_digits(name)) || (are_urls_ && is_url(name));
  }

 private:
  std::set<std::string> names_;
  bool are_numbers_ = false;
  bool are_urls_ = false;
};

/// Chooses the separators by which most targets are nodes, since names may contain the other separators.
ListSyntax find_list_syntax(NumberedLines lines) {
  const auto marked = std::ranges::count_if(
      lines, [](const NumberedLine& line) { return find_list_mark(trim(line.text)).has_value(); });
  const bool is_marked = marked * 2 > std::ssize(lines);
  std::string used;
  for (const char separator : kSeparators) {
    if (std::ranges::any_of(lines, [&](const NumberedLine& line) { return contains(line.text, separator); }))
      used += separator;
  }
  std::vector<ListSyntax> candidates;
  for (const char separator : used) candidates.push_back({is_marked, separator, separator});
  for (const char first : used) {
    for (const char second : used) {
      if (first != second && !is_marked) candidates.push_back({false, first, second});
    }
  }
  ListSyntax best{is_marked, ' ', ' '};
  std::ptrdiff_t best_score = -1;
  for (const ListSyntax& syntax : candidates) {
    const auto rows = syntax.split_lines(lines);
    const ListedNodes nodes(rows);
    std::ptrdiff_t score = 0;
    for (const AdjacencyRow& row : rows)
      score += std::count_if(row.begin() + 1, row.end(),
                             [&](const std::string& name) { return nodes.is_likely(name); });
    if (score <= best_score) continue;
    best = syntax;
    best_score = score;
  }
  return best;
}

/// Returns whether rows repeat their node before each target, as in `1 2  1 3`.
bool holds_pairs(std::span<const AdjacencyRow> rows) {
  const auto is_pairs = [](const AdjacencyRow& row) {
    for (std::size_t i = 2; i < row.size(); i += 2) {
      if (row[i] != row[0]) return false;
    }
    return row.size() % 2 == 0;
  };
  return std::ranges::all_of(rows, is_pairs) &&
         std::ranges::count_if(rows, [](const AdjacencyRow& row) { return row.size() > 2; }) > 1;
}

/// Returns whether rows give their number of targets first, as in `7 2 1 3`.
bool holds_degrees(std::span<const AdjacencyRow> rows) {
  return rows.size() > 2 && std::ranges::all_of(rows, [](const AdjacencyRow& row) {
           return row.size() > 1 && to_number<std::size_t>(row[1]) == row.size() - 2;
         });
}

/// Returns the number of nodes if the first row gives the sizes. Throws MalformedGraph for METIS.
std::optional<std::size_t> declared_list_size(const std::vector<AdjacencyRow>& rows) {
  const auto nodes =
      rows.size() < 3 || rows[0].size() > 3 ? std::nullopt : to_number<std::size_t>(rows[0][0]);
  if (!nodes) return std::nullopt;
  const auto below = std::span(rows).subspan(1);
  if (rows[0].size() == 1) return *nodes == below.size() || holds_pairs(below) ? nodes : std::nullopt;
  std::size_t names = 0;
  for (const AdjacencyRow& row : below) names += row.size();
  const auto edges = to_number<std::size_t>(rows[0][1]);
  const bool is_ragged = std::ranges::any_of(below, [](const AdjacencyRow& row) { return row.size() != 2; });
  if (!edges || *nodes < below.size() || !is_ragged) return std::nullopt;
  if (*nodes == below.size() && *edges == names - below.size()) return nodes;
  if (2 * *edges == names && rows[0].size() == 2 && below.size() > 3 &&
      ListedNodes(rows).size() < below.size())
    throw MalformedGraph("this is a METIS graph, which Ragno does not read. Convert it to an edge list");
  return std::nullopt;
}

/// Weighs whether the columns after the second hold nodes. An edge list would ignore those columns, so they
/// are the evidence for an adjacency list.
struct ListEvidence {
  explicit ListEvidence(const std::vector<AdjacencyRow>& all) : nodes(all), rows(all.size()) {
    // The first row may be a line of sizes, and so of another width than the links.
    const AdjacencyRow& top = all[0];
    const bool may_have_sizes =
        nodes.are_numbers() && (top.size() == 3 ? top[0] == top[1] : top.size() < 3 && rows > 3);
    const auto body = std::span(all).subspan(may_have_sizes ? 1 : 0);
    has_one_row_each = nodes.size() + (may_have_sizes ? 1 : 0) >= rows;
    std::set<std::string> targets;
    for (const AdjacencyRow& row : all) {
      if (row.size() > 1) targets.insert(row[1]);
    }
    for (const AdjacencyRow& row : body) {
      widths.insert(row.size());
      const bool has_repeats = std::set(row.begin(), row.end()).size() < row.size();
      for (std::size_t i = 2; i < row.size(); ++i, ++further) {
        likely += nodes.is_likely(row[i]) || targets.contains(row[i]) ? 1 : 0;
        if (nodes.has_row(row[i])) listed.insert(row[i]);
        all_are_listed = all_are_listed && !has_repeats && nodes.has_row(row[i]);
      }
    }
  }

  bool suggests_lists() const {
    if (further == 0 || rows < 2) return false;
    const bool is_ragged = widths.size() > 1;
    if (!nodes.are_numbers())
      return has_one_row_each && (likely == further || (is_ragged && likely > 0) || widths.size() > 2);
    if (likely < further) return false;
    if (is_ragged) return has_one_row_each || widths.size() > 2;
    // With rows of one width, the further numbers are weights, unless they range over the nodes.
    return has_one_row_each && listed.size() * 2 > rows && (rows >= 8 || all_are_listed);
  }

  ListedNodes nodes;
  std::size_t rows;
  bool has_one_row_each = false;
  std::set<std::size_t> widths;
  std::size_t further = 0;       ///< The fields after the second.
  std::size_t likely = 0;        ///< Those of them that are likely to be nodes.
  std::set<std::string> listed;  ///< Those of them that have rows of their own.
  bool all_are_listed = true;
};

}  // namespace

FormatMatch match_adjacency_list(const FileHead& head) {
  if (head.sample.empty() || !Layout::of(head.text).headings.empty()) return FormatMatch::no;
  const ListSyntax syntax = find_list_syntax(head.sample);
  const auto rows = syntax.split_lines(head.sample);
  if (rows[0].size() == 1 && is_digits(rows[0][0]) && holds_pairs(std::span(rows).subspan(1)))
    return FormatMatch::yes;
  const ListEvidence evidence(rows);
  if (syntax.is_marked) {
    const bool has_arrows = contains(head.sample[0].text, " -> ");
    const bool is_edge_list = has_arrows && evidence.widths == std::set<std::size_t>{2};
    if (evidence.likely == evidence.further && !is_edge_list) return FormatMatch::yes;
    if (evidence.has_one_row_each && !has_arrows) return FormatMatch::perhaps;
  }
  return evidence.suggests_lists() ? FormatMatch::perhaps : FormatMatch::no;
}

Chunk read_adjacency_list(std::string_view text, GraphCollector graph) {
  constexpr std::size_t kSampledLists = 1000;
  const auto lines = data_lines(text);
  const ListSyntax syntax = find_list_syntax(std::span(lines).first(std::min(lines.size(), kSampledLists)));
  const auto rows = syntax.split_lines(lines);
  const bool starts_with_list = rows.empty() || (syntax.is_marked && find_list_mark(lines[0].text));
  const std::size_t size = starts_with_list ? 0 : declared_list_size(rows).value_or(0);
  const std::size_t first_row = size > 0 ? 1 : 0;
  const bool has_pairs = holds_pairs(std::span(rows).subspan(first_row));
  const bool has_degrees = !syntax.is_marked && holds_degrees(std::span(rows).subspan(first_row));
  const ListedNodes nodes(rows);
  for (std::size_t i = first_row; i < rows.size(); ++i) {
    const AdjacencyRow& row = rows[i];
    if (row[0].empty()) lines[i].refuse("each line starts with a node");
    graph.add_node(row[0]);
    for (std::size_t column = has_degrees ? 2 : 1; column < row.size(); column += has_pairs ? 2 : 1) {
      const std::string& target = row[column];
      if (target.starts_with('#') && !nodes.has_row(target)) break;  // The rest is a comment.
      if (target.starts_with('{') || (nodes.are_numbers() && is_digit(target[0]) && !is_digits(target)))
        lines[i].refuse("an adjacency list holds only names, without weights or attributes");
      graph.add_edge({row[0], target});
    }
  }
  if (nodes.are_numbers() && graph.declared_nodes() < size) graph.add_numbered_nodes(size);
  return std::move(graph).finish(has_degrees ? "an adjacency list (node, number of targets, targets)"
                                             : "an adjacency list");
}

}  // namespace ragno
