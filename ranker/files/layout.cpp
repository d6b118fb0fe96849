#include "ranker/files/layout.hpp"

#include <algorithm>
#include <numeric>

#include "base/delimited.hpp"
#include "base/strings.hpp"
#include "base/units.hpp"
#include "ranker/files/headings.hpp"
#include "ranker/files/parsing.hpp"
#include "ranker/graph/names.hpp"

namespace ragno {
namespace {

constexpr std::size_t kSampledRows = 200;
constexpr std::size_t kMaxTitleRows = 10;

using Fields = std::vector<std::string>;

bool has_comment_mark(std::string_view row) { return row.starts_with('#') || row.starts_with('%'); }

std::size_t count_non_empty(const Fields& fields) { return fields.size() - std::ranges::count(fields, ""); }

/// Returns whether blanks separate the names, even if commas follow: the row starts with two numbers, two
/// URLs, or two names before a weight or NetworkX's attributes.
bool is_blank_separated(std::string_view row) {
  const auto words = split(row);
  if (words.size() < 2 || contains(",;|", words[0].back())) return false;
  const bool has_attributes =
      words.size() > 2 && (words[2].starts_with('{') ||
                           (is_digits(cut(words[2], ',').first) && is_digits(cut(words[2], ',').second)));
  return (is_digits(words[0]) && is_digits(words[1])) || (is_url(words[0]) && is_url(words[1])) ||
         has_attributes;
}

/// Returns the first separator that splits at least half of the rows.
char find_separator(const std::vector<std::string_view>& rows) {
  for (const char separator : kSeparators) {
    const auto split_rows = std::ranges::count_if(rows, [&](std::string_view row) {
      return split_row(row, separator).size() >= 2 && (separator == '\t' || !is_blank_separated(row));
    });
    if (split_rows > 0 && split_rows * 2 >= std::ssize(rows)) return separator;
  }
  return ' ';
}

/// Returns whether the rows are numbered in their first column, as a data frame's index numbers them.
bool has_row_numbers(std::span<const std::string_view> rows, char separator, auto accepts) {
  std::optional<std::size_t> last;
  return !rows.empty() && std::ranges::all_of(rows, [&](std::string_view row) {
    const Fields fields = split_row(row, separator);
    const auto number = to_number<std::size_t>(fields[0]);
    const bool follows = number && (last ? *number > *last : *number <= 1);
    last = number;
    return follows && accepts(row, fields);
  });
}

/// Returns whether a first row such as "user1,user2" names columns: no name below it is of that pattern.
bool has_numbered_headings(const Fields& first, std::span<const std::string_view> below) {
  if (!first[0].ends_with('1') || below.size() < 2) return false;
  const std::string stem = first[0].substr(0, first[0].size() - 1);
  return stem.size() > 1 && !is_url(stem) && !is_digit(stem.back()) && first[1] == stem + '2' &&
         std::ranges::none_of(below, [&](std::string_view row) { return contains(row, stem); });
}

/// Guesses the layout of a file in which no known column names were found. A first row of words is still a
/// header if all rows below it have numbers or URLs in the same two columns.
Layout guess_layout(std::string_view head, std::vector<std::string_view>& rows) {
  Layout layout{.separator = find_separator(rows)};
  if (rows.empty()) return layout;
  const Fields first = split_row(rows.front(), layout.separator);
  layout.columns = std::max<std::size_t>(first.size(), 2);
  if (first.size() > 2 && first[1] == "->") layout.target_column = 2;
  const auto take_header = [&](std::size_t source, std::size_t target) {
    layout.source_column = source;
    layout.target_column = target;
    layout.headings = first;
    rows.erase(rows.begin());
    layout.preamble_bytes = rows.front().data() - head.data();
    return layout;
  };
  if (rows.size() > 1 && first.size() > 2 && is_index_heading(first[0])) return take_header(1, 2);
  if (first.size() > 1 && has_numbered_headings(first, std::span(rows).subspan(1))) return take_header(0, 1);
  const auto links_two_urls = [](std::string_view /*row*/, const Fields& fields) {
    return fields.size() > 2 && is_url(fields[1]) && is_url(fields[2]);
  };
  if (has_row_numbers(rows, layout.separator, links_two_urls)) {
    layout.source_column = 1;
    layout.target_column = 2;
  }
  if (rows.size() < 3 || first.size() < 2 || std::ranges::any_of(first, is_digits) ||
      std::ranges::any_of(first, is_url))
    return layout;

  for (const auto is_name : {is_url, is_digits}) {
    std::vector<std::size_t> columns(first.size());
    std::iota(columns.begin(), columns.end(), 0);
    for (const std::string_view row : std::span(rows).subspan(1)) {
      const Fields fields = split_row(row, layout.separator);
      std::erase_if(columns,
                    [&](std::size_t column) { return column >= fields.size() || !is_name(fields[column]); });
    }
    if (columns.size() < 2 || (is_name == is_digits && columns[1] != 1)) continue;
    return take_header(columns[0], columns[1]);
  }
  return layout;
}

Layout read_matrix_header(std::string_view head) {
  std::string_view rest = head;
  const std::string banner = to_lower(take_line(rest));
  if (!contains(banner, "coordinate"))
    throw MalformedGraph("line 1: only the coordinate form of Matrix Market holds a graph");
  std::string_view line;
  while (!rest.empty() && (line.empty() || line.starts_with('%'))) line = trim(take_line(rest));

  Layout layout{.preamble_bytes = head.size() - rest.size()};
  const std::size_t line_number =
      count_line_ends(head.substr(0, line.data() == nullptr ? 0 : line.data() - head.data())) + 1;
  std::vector<std::size_t> sizes;
  for (const std::string_view word : split(line))
    sizes.push_back(to_number<std::size_t>(word).value_or(kNotFound));
  if (sizes.size() != 3 || std::ranges::count(sizes, kNotFound) > 0) {
    throw MalformedGraph("line {}: expected the matrix's rows, columns and entries", line_number);
  }
  if (sizes[0] != sizes[1])
    throw MalformedGraph("line {}: a link matrix is square, and this is {} by {}", line_number, sizes[0],
                         sizes[1]);
  if (sizes[0] >= Names::kNumberLimit) {
    throw MalformedGraph("line {}: the matrix is past the limit of {} rows", line_number,
                         format_count(Names::kNumberLimit - 1));
  }
  layout.matrix = {sizes[0], sizes[2], contains(banner, "symmetric") || contains(banner, "hermitian"),
                   contains(banner, "real") || contains(banner, "integer")};
  if (layout.matrix->has_values) layout.weight_column = 2;
  return layout;
}

/// Looks for a header, and leaves the rows below it, or all if there is none, in `rows`.
std::optional<Layout> find_header(std::string_view head, std::vector<std::string_view>& rows) {
  std::optional<Layout> layout;
  for (std::string_view rest = head; !rest.empty() && rows.size() < kSampledRows;) {
    const std::string_view row = take_row(rest, layout ? layout->separator : ',');
    if (trim(row, " \t,;\"").empty() || has_comment_mark(trim(row))) continue;
    auto header = layout || rows.size() > kMaxTitleRows ? std::nullopt : read_header(row);
    // If the rows above have the same shape, this is a link between pages named "from" and "to".
    const auto is_like_header = [&](std::string_view above) {
      return count_non_empty(split_row(above, header->separator)) == header->columns;
    };
    if (header && (rows.size() < 2 || !std::ranges::all_of(rows, is_like_header))) {
      layout = header;
      layout->preamble_bytes = head.size() - rest.size();
      rows.clear();
    } else {
      rows.push_back(row);
    }
  }
  return layout;
}

}  // namespace

bool is_matrix_market(std::string_view head) {
  return trim_left(head).starts_with('%') &&
         starts_with_ignoring_case(trim_left(head, "% \t\r\n"), "MatrixMarket");
}

Layout Layout::of(std::string_view head) {
  if (is_matrix_market(head)) {
    const std::size_t padding = head.size() - trim_left(head).size();
    Layout layout = read_matrix_header(head.substr(padding));
    layout.preamble_bytes += padding;
    return layout;
  }
  // Skip the "sep=" line with which Excel declares the separator.
  std::string_view rest = head;
  if (!starts_with_ignoring_case(trim(take_line(rest), "\""), "sep=")) rest = head;

  std::vector<std::string_view> rows;
  const auto header = find_header(rest, rows);
  Layout layout = header ? *header : guess_layout(rest, rows);
  layout.preamble_bytes += head.size() - rest.size();
  // R quotes its row names, and gives them no heading.
  const auto has_unnamed_index = [&](std::string_view row, const Fields& fields) {
    return row.starts_with('"') && fields.size() == layout.headings.size() + 1;
  };
  if (header && has_row_numbers(rows, layout.separator, has_unnamed_index)) {
    layout.headings.emplace(layout.headings.begin());
    ++layout.source_column;
    ++layout.target_column;
    ++layout.columns;
  }
  find_further_columns(layout, rows);
  layout.names_are_numbers = !rows.empty();
  for (const std::string_view row : rows) {
    const Fields fields = split_row(row, layout.separator);
    if (fields.size() <= std::max(layout.source_column, layout.target_column)) continue;
    for (const std::string& name : {fields[layout.source_column], fields[layout.target_column]}) {
      layout.names_are_numbers = layout.names_are_numbers && is_digits(name);
      layout.names_have_spaces = layout.names_have_spaces || contains(name, ' ');
    }
  }
  return layout;
}

bool Layout::is_comment(std::string_view row) const {
  if (!has_comment_mark(row)) return false;
  if (matrix || names_are_numbers || row.size() < 2 || is_space(row[1]) || has_comment_mark(row.substr(1)))
    return true;
  const Fields fields = split_row(row, separator);
  const bool has_unexpected_space = !names_have_spaces && contains(fields.front(), ' ');
  return fields.size() != columns || has_unexpected_space || read_header(row);
}

bool Layout::is_followed_hyperlink(const Fields& fields) const {
  if (!has_link_types && !follow_column && !nofollow_column && !rel_column) return true;
  const auto value = [&](std::optional<std::size_t> column) {
    return column && *column < fields.size() ? to_lower(fields[*column]) : "";
  };
  const auto is_unfollowed = [](std::string_view word) {
    return is_one_of(word, {"nofollow", "ugc", "sponsored"});
  };
  const std::string rel = value(rel_column);
  return (!has_link_types || is_hyperlink_type(value(type_column))) &&
         !is_one_of(value(follow_column), {"false", "no", "0", "nofollow", "falsch", "faux", "falso"}) &&
         !is_one_of(value(nofollow_column),
                    {"true", "yes", "1", "nofollow", "wahr", "vrai", "vero", "verdadero"}) &&
         std::ranges::none_of(split(rel, " ,;"), is_unfollowed);
}

std::vector<std::string> Layout::fields_of(std::string_view row) const {
  // Hand-made lists mix tabs and spaces, which is harmless as long as no name has a space.
  const bool is_mixed = separator == '\t' && !names_have_spaces && !contains(trim(row), '\t');
  return split_row(row, is_mixed ? ' ' : separator);
}

std::string_view take_row(std::string_view& text, char separator) {
  constexpr std::size_t kMaxQuotedBytes = 1 << 16;
  std::size_t end = 0;
  for (; end < text.size() && text[end] != '\n' && text[end] != '\r'; ++end) {
    if (text[end] != '"' || (end > 0 && text[end - 1] != separator)) continue;
    // A quote opens a field only if another closes it where a field ends.
    const std::string_view ahead = text.substr(0, end + kMaxQuotedBytes);
    std::size_t closing = ahead.find('"', end + 1);
    while (closing != kNotFound && ahead.substr(closing).starts_with("\"\""))
      closing = ahead.find('"', closing + 2);
    if (closing != kNotFound &&
        (closing + 1 == text.size() || text[closing + 1] == separator || is_space(text[closing + 1])))
      end = closing;
  }
  const std::string_view row = text.substr(0, end);
  text.remove_prefix(end);
  take_line(text);
  return row;
}

std::size_t count_line_ends(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    count += text[i] == '\n' || (text[i] == '\r' && !text.substr(i).starts_with("\r\n")) ? 1 : 0;
  }
  return count;
}

}  // namespace ragno
