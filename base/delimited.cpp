#include "base/delimited.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "base/strings.hpp"

namespace ragno {
namespace {

/// Removes a double-quoted field from the start of `row` and returns its content. Returns std::nullopt if
/// there is no opening quote, or if it is never closed.
std::optional<std::string> take_quoted(std::string_view& row) {
  if (!row.starts_with('"')) return std::nullopt;
  std::string field;
  for (std::size_t i = 1; i < row.size(); ++i) {
    if (row[i] == '"' && !row.substr(++i).starts_with('"')) {
      row.remove_prefix(i);
      return field;
    }
    field += row[i];
  }
  return std::nullopt;
}

}  // namespace

std::vector<std::string> split_row(std::string_view row, char separator) {
  const bool splits_on_blanks = separator == ' ';
  const std::string_view padding = separator == '\t' ? " " : " \t";
  if (splits_on_blanks) row = trim(row);
  std::vector<std::string> fields;
  while (true) {
    row = trim_left(row, padding);
    std::string field = take_quoted(row).value_or("");
    field +=
        trim(take_while(row, [&](char c) { return c != separator && !(splits_on_blanks && c == '\t'); }));
    fields.push_back(std::move(field));
    if (row.empty()) return fields;
    row.remove_prefix(1);
  }
}

void append_csv_field(std::string& line, std::string_view text) {
  const std::string_view visible = trim_left(text);
  const bool is_formula = !visible.empty() && contains("=+-@", visible.front());
  // Semicolons and tabs are quoted too: some spreadsheets split on them, and would start a cell there.
  static constexpr auto kNeedsQuotes = [] {
    std::array<std::uint8_t, 256> table{};
    for (const char c : std::string_view("\",;\t\r\n")) table[static_cast<unsigned char>(c)] = 1;
    return table;
  }();
  unsigned needs_quotes = is_formula ? 1 : 0;
  for (const char c : text) needs_quotes |= kNeedsQuotes[static_cast<unsigned char>(c)];
  if (needs_quotes == 0) {
    line += text;
    return;
  }
  line += is_formula ? "\"'" : "\"";
  for (const char c : text) line.append(c == '"' ? 2 : 1, c);
  line += '"';
}

std::string csv_field(std::string_view text) {
  std::string field;
  append_csv_field(field, text);
  return field;
}

}  // namespace ragno
