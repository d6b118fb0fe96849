#include "markdown/inline_writer.hpp"

#include <utility>

#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "markdown/escape.hpp"

namespace ragno {
namespace {

/// Covers ASCII, Latin-1, general punctuation and symbols, and the punctuation of Chinese and Japanese.
bool is_punctuation_mark(char32_t c) {
  if (c < 0x80) return !is_alnum(static_cast<char>(c));
  return c <= 0xBF || (c >= 0x2010 && c <= 0x2BFF) || (c >= 0x3001 && c <= 0x303F) ||
         (c >= 0xFF01 && c <= 0xFF0F) || (c >= 0xFF1A && c <= 0xFF20);
}

char32_t first_code_point(std::string_view text) { return text.empty() ? U' ' : take_code_point(text); }

char32_t last_code_point(std::string_view text) {
  return text.empty() ? U' ' : first_code_point(text.substr(utf8_prefix(text, text.size() - 1).size()));
}

/// CommonMark's rule of flanking: a delimiter next to punctuation counts only at the edge of a word.
bool can_delimit(char32_t inside, char32_t outside) {
  return !is_punctuation_mark(inside) || is_punctuation_mark(outside);
}

void append_emphasised(std::string& line, const std::string& text, InlineStyle style, char32_t next) {
  const char32_t previous = last_code_point(line);
  std::string delimiter(style.strikethrough ? 2 : (style.strong ? 2 : 0) + (style.emphasis ? 1 : 0),
                        style.strikethrough ? '~' : '*');
  if (previous == '*' || previous == '~' || !can_delimit(first_code_point(text), previous) ||
      !can_delimit(last_code_point(text), next))
    delimiter.clear();
  line.append(delimiter).append(text).append(delimiter);
}

/// Two links to one URL are still two links.
bool is_same_link(std::string_view a, std::string_view b) {
  return a.empty() ? b.empty() : a.data() == b.data();
}

}  // namespace

void InlineWriter::add_text(std::string_view text, InlineStyle style) {
  const std::string clean = part_of_line(text);
  has_space_ = has_space_ || clean.starts_with(' ');
  const std::string_view words = trim(clean);
  if (words.empty()) return;
  if (style.code) style = {.code = true};
  if (runs_.empty() || runs_.back().is_image || runs_.back().style != style ||
      !is_same_link(runs_.back().link, link_)) {
    runs_.push_back({std::string(words), style, link_, false, has_space_});
  } else {
    runs_.back().text.append(has_space_ ? " " : "").append(words);
  }
  has_space_ = clean.ends_with(' ');
}

void InlineWriter::add_image(std::string_view alt_text, std::string_view url) {
  runs_.push_back({"!" + markdown_link(escape_inline(one_line(alt_text)), url),
                   {},
                   link_,
                   true,
                   std::exchange(has_space_, false)});
}

/// Writes the runs from `next` on that share its link, and advances `next` past them.
std::string InlineWriter::take_label(std::size_t& next) const {
  const std::size_t first = next;
  const auto is_in_label = [&](std::size_t i) {
    return i < runs_.size() && is_same_link(runs_[i].link, runs_[first].link);
  };
  std::string label;
  for (; is_in_label(next); ++next) {
    const Run& run = runs_[next];
    if (run.follows_space && next != first) label += ' ';
    if (run.is_image || run.style.code) {
      label += run.is_image ? run.text : code_span(run.text);
      continue;
    }
    const bool touches_text =
        is_in_label(next + 1) && !runs_[next + 1].follows_space && !runs_[next + 1].style.code;
    append_emphasised(label, escape_inline(run.text), run.style,
                      touches_text ? first_code_point(runs_[next + 1].text) : U' ');
  }
  return label;
}

std::string InlineWriter::take() {
  std::string line;
  for (std::size_t next = 0; next < runs_.size();) {
    const Run& run = runs_[next];
    // Style sheets usually separate adjacent links.
    if (next > 0 && (run.follows_space || (!run.link.empty() && !runs_[next - 1].link.empty()))) line += ' ';
    if (!run.link.empty() && line.ends_with('!')) line.insert(line.size() - 1, 1, '\\');
    const std::string label = take_label(next);
    line += run.link.empty() ? label : markdown_link(label, run.link);
  }
  if (!runs_.empty()) link_ = {};
  runs_.clear();
  has_space_ = false;
  return line;
}

}  // namespace ragno
