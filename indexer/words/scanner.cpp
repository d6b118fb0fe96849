#include "indexer/words/scanner.hpp"

#include <cstdint>
#include <memory>

#include <unicode/brkiter.h>
#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include "base/error.hpp"
#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMaxWordBytes = 120;

enum class CharClass : std::uint8_t { separator, letter, unspaced };

CharClass take_other_character(std::string_view& text) {
  const auto c = static_cast<UChar32>(take_code_point(text));
  if (c == 0x02BC || (U_GET_GC_MASK(c) & (U_GC_L_MASK | U_GC_M_MASK | U_GC_N_MASK)) == 0)
    return CharClass::separator;
  if (c < 0x0E00) return CharClass::letter;
  for (const UScriptCode script : {USCRIPT_HAN, USCRIPT_HIRAGANA, USCRIPT_KATAKANA, USCRIPT_THAI, USCRIPT_LAO,
                                   USCRIPT_KHMER, USCRIPT_MYANMAR}) {
    if (uscript_hasScript(c, script) != 0) return CharClass::unspaced;
  }
  return CharClass::letter;
}

inline CharClass take_character(std::string_view& text) {
  const char c = text.front();
  if (!is_ascii(c)) return take_other_character(text);
  text.remove_prefix(1);
  return is_alnum(c) || c == '_' ? CharClass::letter : CharClass::separator;
}

CharClass class_of_first(std::string_view text) {
  return text.empty() ? CharClass::separator : take_character(text);
}

std::string_view take_run(std::string_view& text, CharClass char_class) {
  const std::string_view start = text;
  if (char_class == CharClass::letter) take_while(text, [](char c) { return is_alnum(c); });
  for (std::string_view ahead = text; !ahead.empty() && take_character(ahead) == char_class;) text = ahead;
  return start.substr(0, start.size() - text.size());
}

/// The fast path: returns the length of a word of ASCII letters and digits that a clear delimiter ends.
/// Returns zero for any other word.
std::size_t plain_word_at(std::string_view text) {
  const std::size_t length = take_while(text, [](char c) { return is_alnum(c); }).size();
  const char next = text.empty() ? ' ' : text.front();
  const bool is_ended = next == ' ' || next == ',' || next == '(' || next == ')';
  return is_ended && length <= kMaxWordBytes ? length : 0;
}

/// Returns the length of the apostrophe that `text` starts with, or zero.
std::size_t apostrophe_at(std::string_view text) {
  if (text.empty() || is_ascii(text.front())) return text.starts_with('\'') ? 1 : 0;
  for (const std::string_view mark : {"’", "ʼ"}) {
    if (text.starts_with(mark)) return mark.size();
  }
  return 0;
}

std::size_t connector_at(std::string_view text) {
  if (text.empty() || text.front() == ' ') return 0;
  if (text.front() == '.' || text.front() == '-') return 1;
  if (text.starts_with("‐") || text.starts_with("‑")) return 3;
  return text.starts_with("::") ? 2 : apostrophe_at(text);
}

/// Returns whether this is an elided word of Italian, French or Catalan, as in "dell'orto".
bool is_elided(std::string_view written) {
  return is_one_of(to_lower(written),
                   {"l",   "d",    "j",     "m",     "n",      "s",      "t",     "c",     "v",
                    "qu",  "un",   "gl",    "all",   "dall",   "dell",   "nell",  "sull",  "coll",
                    "agl", "degl", "quest", "quell", "lorsqu", "puisqu", "jusqu", "quoiqu"});
}

void segment_words(std::string_view run, std::vector<std::string_view>& reversed_words) {
  UErrorCode status = U_ZERO_ERROR;
  thread_local const std::unique_ptr<icu::BreakIterator> breaks(
      icu::BreakIterator::createWordInstance(icu::Locale::getRoot(), status));
  if (!breaks) throw Error("ICU's word break data is missing; reinstall ICU");
  const icu::LocalUTextPointer text(utext_openUTF8(nullptr, run.data(), std::ssize(run), &status));
  breaks->setText(text.getAlias(), status);
  for (int start = breaks->first(), end = breaks->next(); end != icu::BreakIterator::DONE;
       start = std::exchange(end, breaks->next())) {
    reversed_words.push_back(utf8_prefix(run.substr(start, end - start), kMaxWordBytes));
  }
  std::ranges::reverse(reversed_words);
}

/// Finds camelCase boundaries: before "Http" and "Header" in "parseHttpHeader", and before "Server" in
/// "HTTPServer", but none in "URLs".
bool starts_part(std::string_view text, std::size_t at) {
  if (!is_upper(text[at])) return false;
  return is_lower(text[at - 1]) || (at + 2 < text.size() && is_lower(text[at + 1]) && is_lower(text[at + 2]));
}

std::vector<std::string_view> parts_of(std::string_view piece) {
  std::vector<std::string_view> parts;
  if (piece.size() > 3 && piece.ends_with("++")) return {piece.substr(0, piece.size() - 2)};
  // Korean joins its particles to the noun.
  for (const std::string_view particle : {"에서", "으로", "에게", "까지", "부터", "은", "는", "이", "가",
                                          "을", "를", "의", "에", "와", "과", "도", "로"}) {
    if (piece.size() > 6 && !is_ascii(piece.back()) && piece.size() >= particle.size() + 6 &&
        piece.ends_with(particle))
      return {piece.substr(0, piece.size() - particle.size())};
  }
  std::size_t start = 0;
  for (std::size_t at = 1; at < piece.size(); ++at) {
    // An apostrophe ends a part, as in "O'Brien" and "İstanbul'da".
    if (const std::size_t mark = apostrophe_at(piece.substr(at)); mark > 0) {
      if (at > 5) parts.push_back(piece.substr(0, at));
      if (piece.size() - at - mark > 2) parts.push_back(piece.substr(at + mark));
      return parts;
    }
    if (!starts_part(piece, at)) continue;
    parts.push_back(piece.substr(start, at - start));
    start = at;
  }
  if (start > 0) parts.push_back(piece.substr(start));
  return parts;
}

}  // namespace

std::optional<std::string_view> WordScanner::next() {
  while (pending_.empty()) {
    if (rest_.starts_with(' ')) rest_.remove_prefix(1);
    if (rest_.empty()) return std::nullopt;
    if (const std::size_t length = plain_word_at(rest_); length > 0) {
      const std::string_view word = rest_.substr(0, length);
      rest_.remove_prefix(length);
      return word;
    }
    std::string_view ahead = rest_;
    const CharClass char_class = take_character(ahead);
    if (char_class == CharClass::unspaced) {
      segment_words(take_run(rest_, char_class), pending_);
    } else if (char_class == CharClass::letter || leading_punctuation() > 0) {
      const std::string_view word = take_compound();
      if (word.front() != '_' || !trim(word, "_.-:").empty())
        return word.size() > kMaxWordBytes ? utf8_prefix(word, kMaxWordBytes) : word;
    } else {
      rest_ = ahead;
    }
  }
  const std::string_view word = pending_.back();
  pending_.pop_back();
  return word;
}

/// Returns the length of the punctuation that starts a word such as "--force" or ".NET".
std::size_t WordScanner::leading_punctuation() const {
  const bool has_dot = rest_.front() == '.' && (rest_.data() == start_ || *std::prev(rest_.data()) == ' ');
  const std::size_t punctuation = rest_.starts_with("--") ? 2 : static_cast<std::size_t>(has_dot);
  return punctuation < rest_.size() && is_alpha(rest_[punctuation]) ? punctuation : 0;
}

std::string_view WordScanner::take_compound() {
  const char* start = rest_.data();
  rest_.remove_prefix(leading_punctuation());
  std::string_view run = take_run(rest_, CharClass::letter);
  for (std::size_t connector = connector_at(rest_);
       connector > 0 && class_of_first(rest_.substr(connector)) == CharClass::letter;
       connector = connector_at(rest_)) {
    const bool is_apostrophe = apostrophe_at(rest_) > 0;
    const std::string_view word(start, rest_.data());
    rest_.remove_prefix(connector);
    const std::string_view before = std::exchange(run, take_run(rest_, CharClass::letter));
    if (is_apostrophe && (run == "s" || run == "S")) return word;
    if (is_apostrophe && before == word && is_elided(before)) start = run.data();
  }
  const std::size_t punctuation =
      rest_.starts_with("++") ? 2 : static_cast<std::size_t>(rest_.starts_with('#') && run.size() == 1);
  if (punctuation > 0 && is_alpha(run.back()) &&
      (punctuation == rest_.size() || !is_alpha(rest_[punctuation])))
    rest_.remove_prefix(punctuation);
  const std::string_view word(start, rest_.data());
  if (rest_.starts_with("--")) rest_.remove_prefix(2);  // A dash, not the start of a flag.
  return word;
}

std::vector<std::string_view> words_in(std::string_view text) {
  std::vector<std::string_view> words;
  for (WordScanner scanner(text); const auto word = scanner.next();) words.push_back(*word);
  return words;
}

std::vector<Piece> pieces_of(std::string_view word) {
  std::vector<Piece> pieces;
  for (std::string_view text : split(word, "_.-:")) {
    while (!text.empty()) {
      const std::size_t hyphen = std::min({text.find("‐"), text.find("‑"), text.size()});
      if (hyphen > 0) pieces.push_back({text.substr(0, hyphen), parts_of(text.substr(0, hyphen))});
      text.remove_prefix(std::min(hyphen + 3, text.size()));
    }
  }
  return pieces;
}

}  // namespace ragno
