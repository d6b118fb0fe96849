#include "ranker/files/parsing.hpp"

#include <cmath>

#include "base/delimited.hpp"
#include "base/units.hpp"
#include "base/utf8.hpp"
#include "ranker/files/layout.hpp"

namespace ragno {

void NumberedLine::refuse(std::string_view rule) const {
  throw MalformedGraph("line {}: {}, but this line has {}", number, rule, excerpt_of(text));
}

std::vector<NumberedLine> data_lines(std::string_view text, std::size_t limit) {
  std::vector<NumberedLine> lines;
  for (std::size_t number = 1; !text.empty() && lines.size() < limit; ++number) {
    const std::string_view line = trim(take_line(text), " ");
    const bool is_escape = line.size() > 2 && line[0] == '%' && hex_value(line[1]) >= 0 &&
                           hex_value(line[2]) >= 0 && (is_digit(line[1]) || is_upper(line[1]));
    const bool is_comment = !is_escape && (trim(line).starts_with('#') || trim(line).starts_with('%'));
    const bool names_separator = number == 1 && starts_with_ignoring_case(trim(line, "\""), "sep=");
    if (!is_comment && !names_separator && !trim(line, " \t\f,;\"\x1A").empty())
      lines.push_back({number, line});
  }
  return lines;
}

std::vector<std::string> split_fields(std::string_view line) {
  std::vector<std::string> fields;
  for (const char separator : kSeparators) {
    fields = split_row(line, separator);
    while (fields.size() > 1 && fields.back().empty()) fields.pop_back();
    if (fields.size() > 1) break;
    line = line.substr(0, line.find_last_not_of(separator) + 1);
  }
  return fields;
}

std::vector<std::size_t> whole_numbers(std::string_view line) {
  std::vector<std::size_t> numbers;
  for (const std::string_view word : split(line, " \t,;|\"")) {
    const auto number = to_number<std::size_t>(word);
    if (!number) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

std::string excerpt_of(std::string_view text) { return fmt::format("'{}'", one_line(utf8_prefix(text, 80))); }

std::optional<double> parse_real(std::string_view text) {
  std::string plain(trim_left(trim(text), "+"));
  const bool may_be_thousands = plain.size() > 4 && plain[plain.size() - 4] == ',' && !plain.starts_with('0');
  if (!may_be_thousands) std::ranges::replace(plain, ',', '.');
  const auto number = to_number<double>(plain);
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::optional<double> parse_weight(std::string_view text) {
  const auto weight = parse_real(text);
  return weight && (*weight == 0 || (*weight >= 1e-150 && *weight <= 1e150)) ? weight : std::nullopt;
}

void check_declared_nodes(std::size_t count, std::size_t limit) {
  if (count > limit) throw MalformedGraph("it declares more nodes than the limit of {}", format_count(limit));
}

}  // namespace ragno
