#include "search/snippet/sections.hpp"

#include <algorithm>

#include "base/page_text.hpp"
#include "base/url.hpp"
#include "base/utf8.hpp"
#include "indexer/text/names.hpp"
#include "indexer/text/tokens.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMaxSectionTitleBytes = 120;

TextBlock line_at(const ShownText& page, std::size_t offset) {
  return {static_cast<BlockKind>(page.text[offset]),
          cut(std::string_view(page.text).substr(offset + 1), '\n').first};
}

void append_start_of(std::string& fragment, std::string_view text, std::size_t bytes) {
  const std::string_view start = utf8_prefix(text, bytes);
  append_percent_encoded(fragment, start.size() == text.size() ? start : start.substr(0, start.rfind(' ')),
                         "\"<>`-,&%#");
}

/// A heading without an id is reached by a text fragment, which browsers scroll to. If the same text stands
/// higher up, the words after the heading tell the two apart.
std::string fragment_for(const ShownText& page, const ShownText::SectionStart& start,
                         std::string_view title) {
  constexpr std::size_t kMaxQuotedBytes = 60;
  if (start.fragment != TextBlock::kNoFragment) return start.fragment;
  std::string fragment = "#:~:text=";
  append_start_of(fragment, title, kMaxQuotedBytes);
  const std::size_t next = start.title_offset + title.size() + 2;
  const bool is_repeated = page.text.find(title) < start.title_offset;
  if (is_repeated && title.size() <= kMaxQuotedBytes && next < page.text.size())
    append_start_of(fragment += ",-", line_at(page, next).text, kMaxQuotedBytes / 2);
  return fragment;
}

/// The page's first heading stands for the page, and so does an early one that repeats its title.
bool is_top(const ShownText& page, const ShownText::SectionStart& start, std::string_view page_title) {
  constexpr std::size_t kTopBytes = 500;
  const TextBlock heading = line_at(page, start.title_offset);
  const bool is_first =
      start.title_offset == page.sections.front().offset && start.title_offset < kMaxSectionTitleBytes;
  const bool is_title = start.title_offset < kTopBytes && page_title.starts_with(heading.text);
  return start.fragment.empty() || start.fragment == "#page=1" ||
         (heading.kind == BlockKind::heading && (is_first || is_title));
}

}  // namespace

Section SectionFinder::section_at(const ShownText& page, std::size_t offset, const SearchResult& result) {
  const auto next = std::ranges::upper_bound(page.sections, offset, {}, &Start::offset);
  const Start* start = next == page.sections.begin() ? nullptr : &*std::prev(next);
  Section section;
  if (start != nullptr && !is_top(page, *start, result.title)) {
    const std::string_view title = line_at(page, start->title_offset).text;
    const bool is_pdf_page = start->fragment.starts_with("#page=");
    section.title = is_pdf_page ? "Page " + start->fragment.substr(6)
                                : std::string(utf8_prefix(title, kMaxSectionTitleBytes)) +
                                      (title.size() > kMaxSectionTitleBytes ? "…" : "");
    const std::string fragment = fragment_for(page, *start, title);
    // A route is a fragment already, and a text fragment follows it directly.
    section.url =
        result.url + fragment.substr(contains(result.url, '#') && fragment.starts_with("#:~:") ? 1 : 0);
  }
  // A snippet ends with its section, unless that is only a heading.
  const std::size_t line_end = page.text.find('\n', offset) + 1;
  const auto after = std::ranges::upper_bound(page.sections, line_end, {}, &Start::offset);
  const bool is_heading = start != nullptr && line_end == page.text.find('\n', start->title_offset) + 1;
  const auto last = is_heading ? after : next;
  const std::string_view text =
      std::string_view(page.text).substr(0, last == page.sections.end() ? page.text.size() : last->offset);
  // The heading is shown anyway, so the snippet leaves it out if the text under it has a match of its own.
  if (is_heading && line_end < text.size() && line_at(page, line_end).kind != BlockKind::links)
    section.snippet = snippets_.snippet_at(text, line_end, result.language);
  if (section.snippet.marks.empty()) section.snippet = snippets_.snippet_at(text, offset, result.language);
  return section;
}

std::optional<Section> SectionFinder::match_within(const ShownText& page, std::size_t from, std::size_t to,
                                                   const SearchResult& result) {
  const auto match =
      snippets_.find_match(std::string_view(page.text).substr(from, to - from), result.language);
  return match ? std::optional(section_at(page, from + *match, result)) : std::nullopt;
}

// A section whose fragment equals the query wins over one whose heading has the name. That tells the class
// "datetime.date" from the method of the same name.
const SectionFinder::Start* SectionFinder::section_named(const ShownText& page) const {
  const Start* named = nullptr;
  for (const Interpretation::Name& name : search_.interpretation.names) {
    const auto words = words_in(name.text);
    if (words.empty() || !name.words.empty() || named != nullptr) continue;
    const std::string token = name_token_of(name.text);
    for (const Start& start : page.sections) {
      if (start.fragment.size() > 1 && std::string_view(start.fragment).substr(1) == trim(name.text))
        return &start;
      const TextBlock title = line_at(page, start.title_offset);
      if (named == nullptr && find_ignoring_case(title.text, words.back()) != kNotFound &&
          std::ranges::count(names_in_heading(title), token) > 0)
        named = &start;
    }
  }
  return named;
}

void SectionFinder::describe(const ShownText& page, const MatchPlaces* places, SearchResult& result) {
  result.short_title = page.short_title;
  const MatchPlaces none;
  const auto& [passages, is_whole_page, is_by_meaning, has_name] = places != nullptr ? *places : none;
  std::optional<Section> best;
  if (const Start* named = has_name ? section_named(page) : nullptr)
    best = section_at(page, named->offset, result);
  // A page that is about the query as a whole is shown from its top, if its first paragraphs have the words.
  constexpr std::size_t kOpeningBytes = 1500;
  if (!best && is_whole_page) {
    Snippet opening = snippets_.snippet_at(page.text, std::nullopt, result.language);
    if (!opening.marks.empty()) best = {.snippet = std::move(opening)};
  }
  if (!best && is_whole_page) {
    best = match_within(
        page, 0,
        page.text.size() > kOpeningBytes ? page.text.find('\n', kOpeningBytes) + 1 : page.text.size(),
        result);
    if (best) best->url.clear();
  }
  for (const ScoredPassage& passage : passages) {
    if (best && (result.more_sections.size() == search_.options.more_sections ||
                 2 * passage.score < passages.front().score))
      break;
    auto section =
        match_within(page, page.offset_of(passage.first_block), page.offset_of(passage.end_block), result);
    if (!best) {
      best = std::move(section);
    } else if (section && !section->url.empty() && section->url != best->url &&
               std::ranges::count(result.more_sections, section->url, &Section::url) == 0) {
      result.more_sections.push_back(std::move(*section));
    }
  }
  if (const std::size_t start = is_by_meaning ? page.offset_of(passages.front().first_block) : 0;
      !best && start > 0 && start < page.text.size())
    best = section_at(page, start, result);
  if (!best) best = match_within(page, 0, page.text.size(), result);
  result.snippet = best ? std::exchange(best->snippet, {})
                        : snippets_.snippet_at(page.text, std::nullopt, result.language);
  if (best && !best->url.empty()) result.section = std::move(best);
}

}  // namespace ragno
