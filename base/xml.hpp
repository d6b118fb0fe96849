#pragma once

#include <charconv>
#include <cstdint>
#include <string>
#include <string_view>

#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ragno {

/// Returns `text` as one line, escaped for XML content and for a double-quoted attribute.
inline std::string xml_escaped(std::string_view text) {
  const std::string line = one_line(text);
  std::string escaped;
  for (std::string_view rest = line; !rest.empty();) {
    switch (const char32_t c = take_code_point(rest)) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      default: append_code_point(escaped, c == 0xFFFE || c == 0xFFFF ? kReplacementCharacter : c);
    }
  }
  return escaped;
}

/// Decodes XML's named and numeric character references. Anything else stays as it is.
inline std::string xml_unescaped(std::string_view value) {
  std::string text;
  while (true) {
    text += take_while(value, [](char c) { return c != '&'; });
    if (value.empty()) return text;
    const std::string_view name = cut(value.substr(1, 10), ';').first;
    std::uint32_t code = 0;
    if (name.starts_with('#')) {
      const bool is_hex = name.starts_with("#x");
      std::from_chars(name.data() + (is_hex ? 2 : 1), name.data() + name.size(), code, is_hex ? 16 : 10);
    }
    for (const auto& [known, c] :
         {std::pair("amp", U'&'), {"quot", U'"'}, {"lt", U'<'}, {"gt", U'>'}, {"apos", U'\''}}) {
      if (name == known) code = c;
    }
    const bool is_valid = code > 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF) &&
                          value.substr(name.size() + 1).starts_with(';');
    append_code_point(text, is_valid ? code : U'&');
    value.remove_prefix(is_valid ? name.size() + 2 : 1);
  }
}

}  // namespace ragno
