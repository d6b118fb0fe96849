// A square adjacency matrix, in which row links to column. It may have a line of sizes, a row of column
// labels and a column of row labels.

#include <cmath>
#include <set>

#include "ranker/files/headings.hpp"
#include "ranker/files/readers.hpp"

namespace ragno {
namespace {

using MatrixCells = std::vector<std::string>;

/// An empty cell is a zero.
std::optional<double> cell_value(const std::string& cell) { return cell.empty() ? 0 : parse_real(cell); }

struct MatrixShape {
  explicit MatrixShape(NumberedLines lines) : rows(lines) {
    if (rows.size() < 2) return;
    const auto sizes = whole_numbers(rows[0].text);
    const bool has_sizes = !sizes.empty() && sizes.size() <= 2 && sizes.front() == sizes.back() &&
                           sizes[0] > 2 && split_fields(rows[1].text).size() >= sizes[0];
    // Title rows are narrower than the matrix, and hold no numbers.
    const auto is_title = [&] {
      const MatrixCells cells = split_fields(rows[0].text);
      return cells.size() + 1 < split_fields(rows[1].text).size() && !parse_real(cells.back());
    };
    if (has_sizes || is_title()) rows = rows.subspan(1);
    if (rows.size() < 2) return;
    labels = split_fields(rows[0].text);
    const MatrixCells second = split_fields(rows[1].text);
    const auto is_text = [](const std::string& cell) { return !parse_real(cell); };
    const bool counts_up = labels.size() + 1 == rows.size() && labels.size() > 2 && is_digits(labels[0]) &&
                           std::ranges::adjacent_find(labels, [](const auto& a, const auto& b) {
                             return parse_real(a).value_or(-2) + 1 != parse_real(b);
                           }) == labels.end();
    const bool has_header = labels[0].empty() || (labels.size() > 1 && is_text(labels.back())) || counts_up ||
                            second.size() == labels.size() + 1 || (is_text(labels[0]) && !is_text(second[0]));
    size = labels.size();
    if (!has_header) {
      has_row_labels = is_text(labels[0]);
      size -= has_row_labels ? 1 : 0;
      labels.clear();
      return;
    }
    rows = rows.subspan(1);
    has_row_labels =
        labels[0].empty() || is_text(second[0]) || second.size() > size || size == rows.size() + 1;
    if (has_row_labels && second.size() <= size && size != rows.size()) labels.erase(labels.begin());
    size = labels.size();
  }

  NumberedLines rows;
  MatrixCells labels;  ///< Those of the columns, or empty.
  bool has_row_labels = false;
  std::size_t size = 0;
};

/// Returns whether the columns sum to 1 and the rows do not, as in the link matrix of many textbooks.
bool is_column_stochastic(const std::vector<double>& row_sums, const std::vector<double>& column_sums) {
  const auto is_share = [](double sum) { return sum == 0 || std::abs(sum - 1) < 0.02; };
  return std::ranges::all_of(column_sums, is_share) && !std::ranges::all_of(row_sums, is_share);
}

}  // namespace

FormatMatch match_dense_matrix(const FileHead& head) {
  if (head.sample.size() < 3 || read_header(head.sample[0].text)) return FormatMatch::no;
  if (std::max(split_fields(head.sample[1].text).size(), split_fields(head.sample[2].text).size()) < 3)
    return FormatMatch::no;
  // A matrix has no more rows than columns, so a few lines beyond that number are enough to rule it out.
  const auto lines = data_lines(
      head.text, std::max<std::size_t>(split_fields(head.sample[1].text).size() + 4, head.sample.size()));
  const MatrixShape shape(lines);
  std::set<std::string> labels;
  for (const std::string& label : shape.labels) labels.insert(to_lower(label));
  std::size_t numbers = 0;
  std::size_t faults = 0;
  bool is_binary = true;
  bool labels_match = shape.has_row_labels && !labels.empty();
  bool may_be_links = true;
  bool has_zero_diagonal = true;
  for (std::size_t row = 0; row < shape.rows.size(); ++row) {
    const MatrixCells cells = split_fields(shape.rows[row].text);
    const std::size_t first = shape.has_row_labels ? 1 : 0;
    if (labels.empty() && cells.size() != shape.size + first) return FormatMatch::no;
    labels_match = labels_match && labels.contains(to_lower(cells[0]));
    may_be_links = may_be_links &&
                   (shape.has_row_labels || (cells.size() > 1 && is_digits(cells[0]) && is_digits(cells[1])));
    for (std::size_t column = first; column < cells.size(); ++column) {
      const auto value = cell_value(cells[column]);
      ++(value ? numbers : faults);
      if (!value) continue;
      is_binary = is_binary && (*value == 0 || *value == 1);
      has_zero_diagonal = has_zero_diagonal && (column - first != row || *value == 0);
    }
  }
  // A few cells that are no numbers are faults for the reader to report. An edge list has whole columns of
  // them.
  if (faults * 2 > numbers || (!labels_match && faults * 2 >= shape.rows.size())) return FormatMatch::no;
  if (labels_match && shape.size >= 2) return FormatMatch::yes;
  if (shape.size < 3) return FormatMatch::no;
  if (is_binary) return FormatMatch::yes;
  if (head.is_whole ? shape.rows.size() != shape.size : shape.rows.size() > shape.size)
    return FormatMatch::no;
  if (!may_be_links || shape.size > 8 || (has_zero_diagonal && shape.size > 3)) return FormatMatch::yes;
  return shape.size > 3 || has_zero_diagonal ? FormatMatch::perhaps : FormatMatch::no;
}

Chunk read_dense_matrix(std::string_view text, GraphCollector graph) {
  const auto lines = data_lines(text);
  const MatrixShape shape(lines);
  if (shape.rows.size() != shape.size) {
    throw MalformedGraph(
        "a link matrix is square, and this is {} by {}. If each line is a link, pass --graph-format "
        "edge-list",
        shape.rows.size(), shape.size);
  }
  StringMap<std::size_t> column_of;
  for (std::size_t i = 0; i < shape.labels.size(); ++i) column_of.emplace(shape.labels[i], i);
  // Rows are matched to columns by label, unless labels repeat or R has put an X or a V before the columns'.
  const auto index_of = [&](const std::string& label, std::size_t row) {
    if (shape.labels.empty() || is_one_of(shape.labels[row], {label, 'X' + label, 'V' + label})) return row;
    if (const auto found = column_of.find(label); found != column_of.end()) return found->second;
    if (equals_ignoring_case(shape.labels[row], label)) return row;
    if (!graph.options().format)
      shape.rows[row].refuse(
          "rows and columns must have the same labels (--graph-format matrix matches them by position)");
    return row;
  };

  std::vector<double> row_sums(shape.size);
  std::vector<double> column_sums(shape.size);
  const std::size_t first = shape.has_row_labels ? 1 : 0;
  for (std::size_t row = 0; row < shape.size; ++row) {
    const NumberedLine& line = shape.rows[row];
    const MatrixCells cells = split_fields(line.text);
    const bool ends_in_empty_cells = cells.size() < shape.size + first && contains(",;\t|", line.text.back());
    if (cells.size() != shape.size + first && !ends_in_empty_cells)
      line.refuse(fmt::format("each row of this matrix has {} numbers", shape.size));
    const std::string id = std::to_string((shape.has_row_labels ? index_of(cells[0], row) : row) + 1);
    const std::string label =
        shape.has_row_labels ? cells[0] : (shape.labels.empty() ? "" : shape.labels[row]);
    if (!graph.add_node(id, label)) line.refuse("each row needs a label of its own");
    for (std::size_t column = 0; column + first < cells.size(); ++column) {
      const std::string& cell = cells[column + first];
      const auto value = cell_value(cell);
      if (!value) line.refuse("a matrix holds only numbers");
      if (*value == 0) continue;
      graph.add_edge({id, std::to_string(column + 1), true, graph.weight_of(cell, line)});
      row_sums[row] += *value;
      column_sums[column] += *value;
    }
  }
  const bool has_fractions = std::ranges::any_of(row_sums, [](double sum) { return sum != std::floor(sum); });
  if (has_fractions && is_column_stochastic(row_sums, column_sums)) {
    constexpr std::string_view kCause = "the columns of this matrix sum to 1, so column may link to row";
    if (!graph.options().format)
      throw MalformedGraph("{}. Pass --graph-format matrix, with --transpose if that is so", kCause);
    graph.warn(fmt::format("{}: that reading takes --transpose", kCause));
  }
  return std::move(graph).finish("a dense matrix (row links to column)");
}

}  // namespace ragno
