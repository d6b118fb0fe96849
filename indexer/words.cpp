#include "indexer/words.hpp"

#include <cstdint>

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>

#include "base/error.hpp"
#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ragno {
namespace {

enum class Role : std::uint8_t { separator, letter, word_by_itself };

Role take_character(std::string_view& text) {
  if (const char c = text.front(); is_ascii(c)) {
    text.remove_prefix(1);
    return is_alnum(c) ? Role::letter : Role::separator;
  }
  const auto c = static_cast<UChar32>(take_code_point(text));
  if ((U_GET_GC_MASK(c) & (U_GC_L_MASK | U_GC_M_MASK | U_GC_N_MASK)) == 0) return Role::separator;
  switch (u_getIntPropertyValue(c, UCHAR_LINE_BREAK)) {
    case U_LB_IDEOGRAPHIC:
      return u_getIntPropertyValue(c, UCHAR_EAST_ASIAN_WIDTH) == U_EA_FULLWIDTH ? Role::letter
                                                                                : Role::word_by_itself;
    case U_LB_CONDITIONAL_JAPANESE_STARTER:
    case U_LB_COMPLEX_CONTEXT: return Role::word_by_itself;
    default: return Role::letter;
  }
}

/// How many of the signs after `word` belong to it.
std::size_t name_suffix(std::string_view word, std::string_view rest) {
  if (word.size() != 1 || !is_alpha(word.front())) return 0;
  const std::size_t signs = rest.starts_with("++") ? 2 : static_cast<std::size_t>(rest.starts_with('#'));
  return signs < rest.size() && is_alpha(rest[signs]) ? 0 : signs;
}

std::string normalised(std::string_view text, const icu::Normalizer2* (*form)(UErrorCode&)) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normalizer = form(status);
  if (normalizer == nullptr) throw Error("ICU's normalisation data is missing; reinstall ICU");
  std::string result;
  return normalizer->normalize(icu::UnicodeString::fromUTF8(text), status).toUTF8String(result);
}

}  // namespace

std::optional<std::string_view> take_word(std::string_view& text) {
  std::string_view start;
  Role role = Role::separator;
  while (role == Role::separator) {
    if (text.empty()) return std::nullopt;
    start = text;
    role = take_character(text);
  }
  if (role == Role::letter) {
    for (std::string_view ahead = text; !ahead.empty() && take_character(ahead) == Role::letter;)
      text = ahead;
  }
  text.remove_prefix(name_suffix(start.substr(0, start.size() - text.size()), text));
  return start.substr(0, start.size() - text.size());
}

std::string fold_case(std::string_view word) {
  if (std::ranges::all_of(word, is_ascii)) return to_lower(word);
  std::string folded = normalised(word, icu::Normalizer2::getNFKCCasefoldInstance);
  std::erase_if(folded,
                [](char c) { return is_ascii(c) && !is_alnum(c); });  // A few characters unfold into phrases.
  return folded;
}

std::string strip_accents(std::string_view word) {
  if (std::ranges::all_of(word, is_ascii)) return std::string(word);
  const std::string decomposed = normalised(word, icu::Normalizer2::getNFDInstance);
  std::string plain;
  for (std::string_view rest = decomposed; !rest.empty();) {
    // Only the marks of European scripts: in others, a mark makes another letter.
    if (const char32_t c = take_code_point(rest); c < 0x300 || c > 0x36F) append_code_point(plain, c);
  }
  return normalised(plain, icu::Normalizer2::getNFCInstance);
}

}  // namespace ragno
