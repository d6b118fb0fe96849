#include "crawler/extract/word_breaks.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "base/utf8.hpp"

namespace ragno {
namespace {

bool is_word_byte(char c) { return is_alnum(c) || !is_ascii(c); }

/// Han, kana and their punctuation. Korean has spaces between its words.
bool is_unspaced(char32_t c) {
  return (c >= 0x2E80 && c <= 0x312F) || (c >= 0x3190 && c <= 0x9FFF) || (c >= 0xF900 && c <= 0xFAFF) ||
         (c >= 0xFF00 && c <= 0xFF9F) || (c >= 0x20000 && c <= 0x3FFFF);
}

bool starts_unspaced(std::string_view text) {
  return !text.empty() && !is_ascii(text[0]) && is_unspaced(take_code_point(text));
}

bool ends_unspaced(std::string_view text) {
  return !text.empty() && !is_ascii(text.back()) &&
         starts_unspaced(text.substr(utf8_prefix(text, text.size() - 1).size()));
}

/// Returns the text of an element that holds one text node and nothing else, at any depth.
std::string_view sole_text_of(const GumboElement& element) {
  for (auto children = children_of(element); children.size() == 1;) {
    if (children[0]->type == GUMBO_NODE_TEXT) return children[0]->v.text.text;
    if (children[0]->type != GUMBO_NODE_ELEMENT) break;
    children = children_of(children[0]->v.element);
  }
  return {};
}

bool class_contains(const GumboElement& element, std::initializer_list<std::string_view> parts) {
  const std::string_view classes = attribute_of(element, "class").value_or("");
  return std::ranges::any_of(
      parts, [&](std::string_view part) { return find_ignoring_case(classes, part) != kNotFound; });
}

/// Whether the element is one that style sheets set apart from the text beside it.
bool stands_apart(const GumboElement& element) {
  if (element.tag == GUMBO_TAG_IMG || element.tag == GUMBO_TAG_TIME) return true;
  const std::string_view style = attribute_of(element, "style").value_or("");
  return contains(style, "display:block") || contains(style, "display: block") ||
         contains(style, "margin-left") || contains(style, "margin-right") ||
         class_contains(element,
                        {"badge", "label", "chip", "pill", "tag", "count", "icon", "btn", "button", "tooltip",
                         "note", "sr-only", "hidden", "screen-reader", "screenreader", "price"}) ||
         has_word(attribute_of(element, "class"), {"block", "d-block", "flex", "line", "sr"});
}

/// "1st", "XIXe" and "Mme" raise the end of a word. All else that is raised is a note mark or an exponent.
bool is_raised_ending(std::string_view line, std::string_view raised) {
  const bool is_letters = std::ranges::all_of(raised, [](char c) { return is_lower(c) || !is_ascii(c); });
  return is_letters && raised.size() <= 4 && (is_digit(line.back()) || is_upper(line.back()));
}

bool is_number(std::string_view text) {
  return !trim(text).empty() && std::ranges::all_of(trim(text), is_digit);
}

}  // namespace

bool InlineBoundary::parts_words(std::string_view line, std::string_view next, bool in_code) const {
  if (line.empty() || next.empty() || !is_word_byte(line.back()) || !is_word_byte(next.front()) ||
      (opened_.empty() && closed_.empty()))
    return false;
  const auto is_raised = [](const GumboElement* it) { return it->tag == GUMBO_TAG_SUP; };
  if (std::ranges::any_of(closed_, is_raised)) return true;
  if (std::ranges::any_of(opened_, is_raised)) return !is_raised_ending(line, next);
  if (in_code) {  // Only a line number is not part of the token beside it, and it is followed by another
                  // element.
    const std::string_view last_word = line.substr(line.rfind(' ') + 1);
    return !opened_.empty() && !closed_.empty() && is_number(last_word) && next.size() > 3 &&
           !is_digit(next.front());
  }
  const auto is_apart = [](const GumboElement* it) { return stands_apart(*it); };
  return std::ranges::any_of(closed_, is_apart) || std::ranges::any_of(opened_, is_apart) ||
         parts_siblings(line, next);
}

// Word processors also cut words into sibling spans. Theirs have a style or a language, and seldom hold whole
// words.
bool InlineBoundary::parts_siblings(std::string_view line, std::string_view next) const {
  if (opened_.empty() || closed_.empty() || ends_unspaced(line) || starts_unspaced(next)) return false;
  const GumboElement& before = *closed_.back();
  const GumboElement& after = *opened_.front();
  const std::string_view first = sole_text_of(*closed_.front());
  if (first.size() == 1 && is_alpha(first[0]))
    return false;  // A drop capital, or letters that are animated one by one.
  const auto is_generic = [](const GumboElement& it) {
    return it.tag == GUMBO_TAG_SPAN || it.tag == GUMBO_TAG_A || it.tag == GUMBO_TAG_SMALL;
  };
  if (!is_generic(before) && !is_generic(after))
    return before.tag == after.tag && (before.tag == GUMBO_TAG_CODE || before.tag == GUMBO_TAG_KBD);
  if (before.tag == GUMBO_TAG_SUB || after.tag == GUMBO_TAG_SUB) return false;
  if ((is_lower(line.back()) && is_upper(next.front())) || is_digit(line.back()) != is_digit(next.front()))
    return true;
  const auto is_run = [](const GumboElement& it) {
    return attribute_of(it, "style") || attribute_of(it, "lang");
  };
  if (is_run(before) || is_run(after) || first.size() < 3 || next.size() < 3) return false;
  const auto classes = attribute_of(before, "class");
  return (!contains(first, ' ') && !contains(next, ' ')) ||
         (classes && classes == attribute_of(after, "class"));
}

bool is_decoration(const GumboElement& element, bool in_heading, bool in_code) {
  if (attributes_of(element).empty()) return false;
  if (in_heading && class_contains(element, {"editsection"})) return true;
  const std::string_view text = trim(sole_text_of(element));
  constexpr std::size_t kMaxDecorationBytes = 32;
  if (text.empty() || text.size() > kMaxDecorationBytes) return false;
  if (element.tag == GUMBO_TAG_A) {
    const bool is_edit = equals_ignoring_case(text, "[edit]") || (in_heading && text == "edit");
    if (is_edit || is_one_of(text, {"¶", "↩", "↩\uFE0E"}) ||
        (in_heading && is_one_of(text, {"#", "§", "🔗", "[source]"})))
      return true;
  }
  if (is_digit(text[0])) {
    return in_code && is_number(text) &&
           (class_contains(element, {"lineno", "line-num", "linenum", "line-no"}) ||
            has_word(attribute_of(element, "class"), {"ln", "lnt", "lnlinks"}));
  }
  if (in_code ||
      (element.tag != GUMBO_TAG_SPAN && element.tag != GUMBO_TAG_I && element.tag != GUMBO_TAG_UNKNOWN))
    return false;
  if (!std::ranges::all_of(text, [](char c) { return is_lower(c) || is_digit(c) || c == '_'; })) return false;
  return class_contains(element, {"material-icons", "material-symbols", "mat-icon"}) ||
         (attribute_of(element, "aria-hidden") == "true" &&
          (contains(text, '_') || class_contains(element, {"icon"})));
}

void append_wrapped(std::string& line, std::string_view text, bool& at_line_end) {
  while (!text.empty()) {
    const std::size_t end = text.find('\n');
    std::string_view piece = text.substr(0, end);
    if (at_line_end && !trim_left(piece).empty()) {
      at_line_end = false;
      if (starts_unspaced(trim_left(piece)) && line.ends_with(' ') &&
          ends_unspaced(std::string_view(line).substr(0, line.size() - 1))) {
        line.pop_back();
        piece = trim_left(piece);
      }
    }
    if (end == kNotFound) return append_to_line(line, piece);
    append_to_line(line, std::string_view(piece.data(), piece.size() + 1));
    at_line_end = true;
    text.remove_prefix(end + 1);
  }
}

}  // namespace ragno
