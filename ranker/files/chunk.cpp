#include "ranker/files/chunk.hpp"

#include <bit>
#include <cstring>

#include <fmt/format.h>

#include "base/strings.hpp"
#include "ranker/files/parsing.hpp"

namespace ragno {
namespace {

/// Parses a number of up to eight digits within one 64-bit word (SWAR). Eight bytes must be readable. Returns
/// the number of digits, or 0 if `Names::as_number` would reject it.
std::size_t read_number(const char* text, std::uint32_t& number) {
  std::uint64_t bytes = 0;
  std::memcpy(&bytes, text, sizeof bytes);
  if constexpr (std::endian::native == std::endian::big) bytes = __builtin_bswap64(bytes);
  bytes ^= 0x3030303030303030;
  const std::uint64_t not_digits = ((bytes + 0x7676767676767676) | bytes) & 0x8080808080808080;
  const auto digits = static_cast<std::size_t>(std::countr_zero(not_digits) / 8);
  if (digits == 0 || (text[0] == '0' && digits > 1)) return 0;
  // Neighbouring digits are joined into pairs, fours and eights.
  bytes <<= 8 * (8 - digits);
  bytes = ((bytes * 10) + (bytes >> 8)) & 0x00FF00FF00FF00FF;
  bytes = ((bytes * 100) + (bytes >> 16)) & 0x0000FFFF0000FFFF;
  number = static_cast<std::uint32_t>((bytes * 10000) + (bytes >> 32));
  return digits;
}

/// Counts each short block in one byte, which lets the compiler process sixteen characters at a time.
std::size_t count_newlines(std::string_view text) {
  constexpr std::size_t kBlockBytes = 240;
  std::size_t total = 0;
  for (std::size_t start = 0; start < text.size(); start += kBlockBytes) {
    std::uint8_t count = 0;
    for (const char c : text.substr(start, kBlockBytes))
      count = static_cast<std::uint8_t>(count + (c == '\n' ? 1 : 0));
    total += count;
  }
  return total;
}

bool marks_navigation(std::string_view field) {
  return is_one_of(to_lower(field),
                   {"1", "true", "yes", "navigation", "header", "footer", "aside", "sidebar"});
}

/// Returns the weight among NetworkX's attributes, as in {'color': 'red', 'weight': 3}. Its default is 1.
std::string_view weight_attribute(std::string_view row) {
  const std::size_t key = std::min(row.find("'weight'"), row.find("\"weight\""));
  if (key == kNotFound) return "1";
  const std::string_view value = cut(row.substr(key), ':').second;
  return trim(value.substr(0, value.find_first_of(",}")));
}

class ChunkReader {
 public:
  explicit ChunkReader(const Layout& layout) : layout_(layout) {}

  Chunk read(std::string_view rows) && {
    const bool may_use_fast_path = layout_.source_column == 0 && layout_.target_column == 1 &&
                                   !layout_.matrix && !layout_.is_undirected && !layout_.reads_weights;
    chunk_.links.reserve(count_newlines(rows) + 1);
    while (!rows.empty()) {
      if (may_use_fast_path) read_number_pairs(rows);
      const std::string_view row = take_row(rows, layout_.separator);
      if (!(may_use_fast_path && read_plain_names(row))) read_row(row);
      if (!chunk_.error.empty()) break;
      chunk_.lines += 1 + (contains(row, '"') ? count_line_ends(row) : 0);
    }
    chunk_.text_keys = {};
    return std::move(chunk_);
  }

 private:
  bool is_separator(char c) const {
    return c == layout_.separator || (c == '\t' && layout_.separator == ' ');
  }

  /// The fast path. It consumes rows for as long as they hold two numbers and nothing else.
  void read_number_pairs(std::string_view& rows) {
    constexpr std::size_t kReadAhead = 24;
    while (rows.size() >= kReadAhead) {
      std::uint32_t source = 0;
      std::uint32_t target = 0;
      const std::size_t first = read_number(rows.data(), source);
      if (first == 0 || !is_separator(rows[first])) return;
      const std::size_t second = read_number(&rows[first + 1], target);
      std::size_t end = first + 1 + second;
      end += rows[end] == '\r' ? 1 : 0;
      if (second == 0 || rows[end] != '\n') return;
      chunk_.links.emplace_back(source, target);
      chunk_.max_number = std::max({chunk_.max_number, source, target});
      ++chunk_.lines;
      ++chunk_.entries;
      rows.remove_prefix(end + 1);
    }
  }

  /// Reads a row of two names without copying it. Returns false if it has quotes, padding or a comment mark.
  bool read_plain_names(std::string_view row) {
    const auto [source, target] = cut(row, layout_.separator);
    const auto is_plain = [this](std::string_view name) {
      return !name.empty() && !contains("\"#% ", name.front()) && name.back() != ' ' &&
             !contains(name, layout_.separator) && !contains(name, '\t');
    };
    if (!is_plain(source) || !is_plain(target)) return false;
    // Most lists are grouped by source, so this saves nearly half of the lookups.
    if (source != last_source_) last_source_key_ = chunk_.key_of(source);
    last_source_ = source;
    chunk_.links.emplace_back(last_source_key_, chunk_.key_of(target));
    ++chunk_.entries;
    return true;
  }

  void read_row(std::string_view row) {
    if (trim(row).empty() || layout_.is_comment(trim_left(row))) return;
    const std::vector<std::string> fields = layout_.fields_of(row);
    if (std::ranges::all_of(fields, &std::string::empty)) return;
    const auto field = [&](std::size_t column) {
      return column < fields.size() ? std::string_view(fields[column]) : "";
    };
    const std::string_view source = field(layout_.source_column);
    const std::string_view target = field(layout_.target_column);
    if (!layout_.is_followed_hyperlink(fields)) {
      ++chunk_.skipped;
    } else if (source.empty() || target.empty()) {
      fail(row, "a link needs a source and a target");
      if (!layout_.matrix && layout_.headings.empty())
        chunk_.error += ". If each line lists a node and its targets, pass --graph-format adjacency-list";
    } else if (layout_.matrix) {
      read_entry(row, *layout_.matrix, source, target, field(2));
    } else if (const auto weight = weight_in(row, field(layout_.weight_column.value_or(kNotFound)))) {
      const bool is_undirected =
          layout_.is_undirected ||
          equals_ignoring_case(field(layout_.type_column.value_or(kNotFound)), "undirected");
      const Node from = chunk_.key_of(source);
      add({from, chunk_.key_of(target),
           marks_navigation(field(layout_.navigation_column.value_or(kNotFound)))},
          *weight, is_undirected);
      ++chunk_.entries;
    }
  }

  void read_entry(std::string_view row, const Layout::Matrix& matrix, std::string_view source,
                  std::string_view target, std::string_view value) {
    const auto from = to_number<std::uint32_t>(source).value_or(0);
    const auto to = to_number<std::uint32_t>(target).value_or(0);
    const auto number = matrix.has_values ? to_number<double>(trim_left(value, "+")) : 1;
    if (std::min(from, to) < 1 || std::max(from, to) > matrix.size) {
      fail(row, fmt::format("rows and columns run from 1 to {}", matrix.size));
    } else if (!number) {
      fail(row, "the entry has no value");
    } else if (++chunk_.entries; *number != 0) {
      if (const auto weight = weight_in(row, value)) add({from, to}, *weight, matrix.is_symmetric);
    }
  }

  /// Returns std::nullopt, and sets the error, if weights are read and `field` holds none.
  std::optional<double> weight_in(std::string_view row, std::string_view field) {
    if (!layout_.reads_weights || !layout_.weight_column) return 1;
    if (layout_.has_decimal_commas && contains(field, '.')) {
      fail(row, "other weights have a decimal comma, so a weight may have no point");
      return std::nullopt;
    }
    const auto weight = parse_weight(field.starts_with('{') ? weight_attribute(row) : field);
    if (!weight) fail(row, kWeightRule);
    return weight;
  }

  void add(RawLink link, double weight, bool is_undirected) {
    chunk_.links.push_back(link);
    if (is_undirected && link.source() != link.target)
      chunk_.links.emplace_back(link.target, link.source(), link.is_navigation());
    if (layout_.reads_weights) chunk_.weights.resize(chunk_.links.size(), weight);
  }

  void fail(std::string_view row, std::string_view reason) {
    chunk_.error = fmt::format("{}, but this line has {}", reason, excerpt_of(row));
  }

  const Layout& layout_;
  Chunk chunk_;
  std::string_view last_source_;
  Node last_source_key_ = 0;
};

}  // namespace

Chunk Chunk::read(std::string_view rows, const Layout& layout) { return ChunkReader(layout).read(rows); }

Node Chunk::key_of(std::string_view name) {
  if (const auto number = Names::as_number(name)) {
    max_number = std::max(max_number, *number);
    return *number;
  }
  if (const auto known = text_keys.find(name); known != text_keys.end()) return known->second;
  texts.emplace_back(name);
  return text_keys.emplace(name, Names::kNumberLimit + texts.size() - 1).first->second;
}

std::string Chunk::name_of(Node key) const {
  return key < Names::kNumberLimit ? std::to_string(key) : texts[key - Names::kNumberLimit];
}

}  // namespace ragno
