#include "base/utf8.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>

#include <unicode/utf8.h>

#include "base/strings.hpp"

namespace ragno {
namespace {

/// Like `take_code_point`, but returns a negative value for an invalid sequence.
UChar32 take_checked(std::string_view& text) {
  const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
  const auto length = static_cast<std::int32_t>(std::min<std::size_t>(text.size(), U8_MAX_LENGTH));
  std::int32_t used = 0;
  UChar32 code_point = 0;
  U8_NEXT(bytes, used, length, code_point);
  text.remove_prefix(used);
  return code_point;
}

bool starts_with_eight_ascii_bytes(std::string_view text) {
  std::uint64_t word = 0;
  if (text.size() < sizeof word) return false;
  std::memcpy(&word, text.data(), sizeof word);
  return (word & 0x8080808080808080) == 0;
}

bool is_blank(char32_t c) { return c <= ' ' || (c >= 0x7F && c <= 0xA0) || c == 0x2028 || c == 0x2029; }

bool is_invisible(char32_t c) {
  return c == 0xAD || c == 0xFEFF || (c >= 0x202A && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

}  // namespace

char32_t take_code_point(std::string_view& text) {
  const UChar32 code_point = take_checked(text);
  return code_point < 0 ? kReplacementCharacter : static_cast<char32_t>(code_point);
}

void append_code_point(std::string& text, char32_t code_point) {
  std::array<char, U8_MAX_LENGTH> bytes{};
  std::size_t length = 0;
  U8_APPEND_UNSAFE(bytes, length, code_point);
  text.append(bytes.data(), length);
}

bool is_valid_utf8(std::string_view text) {
  while (!text.empty()) {
    if (starts_with_eight_ascii_bytes(text)) {
      text.remove_prefix(8);
    } else if (take_checked(text) < 0) {
      return false;
    }
  }
  return true;
}

std::string_view utf8_prefix(std::string_view text, std::size_t bytes) {
  if (text.size() <= bytes) return text;
  while (bytes > 0 && U8_IS_TRAIL(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

void append_to_line(std::string& line, std::string_view text) {
  const auto is_printable = [](char c) { return c > ' ' && c < '\x7F'; };
  while (true) {
    std::size_t plain = 0;  // Words separated by single spaces are copied unchanged.
    while (plain < text.size() &&
           (is_printable(text[plain]) || (text[plain] == ' ' && plain > 0 && text[plain - 1] != ' ')))
      ++plain;
    line += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) return;
    const char32_t c = take_code_point(text);
    if (is_blank(c)) {
      if (!line.empty() && line.back() != ' ') line += ' ';
    } else if (!is_invisible(c)) {
      append_code_point(line, c);
    }
  }
}

std::string part_of_line(std::string_view text) {
  std::string line = "x";
  append_to_line(line, text);
  return line.erase(0, 1);
}

std::string one_line(std::string_view text) {
  std::string line;
  append_to_line(line, text);
  if (line.ends_with(' ')) line.pop_back();
  return line;
}

std::u32string code_points_of(std::string_view text) {
  std::u32string code_points;
  while (!text.empty()) code_points += take_code_point(text);
  return code_points;
}

std::string utf8_of(std::u32string_view code_points) {
  std::string text;
  for (const char32_t code_point : code_points) append_code_point(text, code_point);
  return text;
}

}  // namespace ragno
