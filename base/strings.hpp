#pragma once

// Byte-wise helpers for protocol text. They know ASCII only and ignore the locale.

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "base/hash.hpp"

namespace ragno {

inline constexpr std::string_view kSpaces = " \t\n\f\r";
inline constexpr std::size_t kNotFound = std::string_view::npos;

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_lower(char c) { return c >= 'a' && c <= 'z'; }
constexpr bool is_upper(char c) { return c >= 'A' && c <= 'Z'; }
constexpr bool is_alpha(char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; }
constexpr bool is_alnum(char c) { return is_alpha(c) || is_digit(c); }
constexpr bool is_space(char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\f' || c == '\r'; }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr char to_lower(char c) { return is_upper(c) ? static_cast<char>(c + ('a' - 'A')) : c; }

/// Returns the value of a hexadecimal digit, or -1 for any other character.
constexpr int hex_value(char c) {
  if (is_digit(c)) return c - '0';
  return to_lower(c) >= 'a' && to_lower(c) <= 'f' ? to_lower(c) - 'a' + 10 : -1;
}

constexpr bool contains(std::string_view text, std::string_view part) { return text.find(part) != kNotFound; }
constexpr bool contains(std::string_view text, char c) { return text.find(c) != kNotFound; }

constexpr bool is_one_of(std::string_view text, std::initializer_list<std::string_view> choices) {
  return std::find(choices.begin(), choices.end(), text) != choices.end();
}

constexpr std::string_view trim(std::string_view text) {
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

constexpr std::string_view trim_left(std::string_view text, std::string_view unwanted = kSpaces) {
  return text.substr(std::min(text.find_first_not_of(unwanted), text.size()));
}

constexpr std::string_view trim(std::string_view text, std::string_view unwanted) {
  text = trim_left(text, unwanted);
  return text.substr(0, text.find_last_not_of(unwanted) + 1);
}

/// Splits `text` at the first `separator`. If there is none, the second part is empty.
constexpr std::pair<std::string_view, std::string_view> cut(std::string_view text, char separator) {
  const std::size_t at = text.find(separator);
  if (at == kNotFound) return {text, {}};
  return {text.substr(0, at), text.substr(at + 1)};
}

/// Removes and returns the longest prefix whose characters all satisfy `accept`.
constexpr std::string_view take_while(std::string_view& text, auto accept) {
  const std::string_view taken(text.begin(), std::find_if_not(text.begin(), text.end(), accept));
  text.remove_prefix(taken.size());
  return taken;
}

/// Removes and returns the first line. LF, CR LF and a lone CR all end a line.
std::string_view take_line(std::string_view& text);

/// Splits `text` at any of `separators`, and drops empty pieces.
std::vector<std::string_view> split(std::string_view text, std::string_view separators = kSpaces);

std::string to_lower(std::string_view text);
bool equals_ignoring_case(std::string_view a, std::string_view b);
bool starts_with_ignoring_case(std::string_view text, std::string_view prefix);
std::size_t find_ignoring_case(std::string_view text, std::string_view part);

/// Returns whether all of `text` matches `pattern`, in which `*` matches any run of characters.
bool matches_wildcards(std::string_view text, std::string_view pattern);

/// Parses all of `text` as a number. Returns std::nullopt if it is malformed or out of range.
template <class Number>
std::optional<Number> to_number(std::string_view text) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

struct StringHash {
  using is_transparent = void;
  std::size_t operator()(std::string_view text) const { return hash64(text); }
};

/// A hash map that looks up a `string_view` without copying it.
template <class Value>
using StringMap = std::unordered_map<std::string, Value, StringHash, std::equal_to<>>;

}  // namespace ragno
