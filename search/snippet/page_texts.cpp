#include "search/snippet/page_texts.hpp"

#include "base/hash.hpp"
#include "base/units.hpp"
#include "indexer/graph/boilerplate.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMinCachedTextBytes = 12 * kKilobyte;
constexpr std::size_t kMaxTextCacheBytes = 64 * kMegabyte;
constexpr std::string_view kPermalink = "¶";

ShownText shown_text_of(const std::vector<TextBlock>& blocks) {
  ShownText shown;
  std::optional<ShownText::SectionStart> heading;
  for (auto [kind, text, section] : blocks) {
    const auto offset = static_cast<std::uint32_t>(shown.text.size());
    shown.block_offsets.push_back(offset);
    if (text.ends_with(kPermalink)) text.remove_suffix(kPermalink.size());
    if (kind == BlockKind::hidden || kind == BlockKind::no_snippet || kind == BlockKind::keywords ||
        trim(text).empty())
      continue;
    append_block(shown.text, kind, text);
    if (section == TextBlock::kResumesHeading) {
      shown.sections.push_back(heading.value_or(ShownText::SectionStart{}));
      shown.sections.back().offset = offset;
    } else if (!section.empty() && kind != BlockKind::quoted) {
      shown.sections.push_back({offset, offset, std::string(section)});
      if (kind == BlockKind::heading) heading = shown.sections.back();
    } else if (kind == BlockKind::description) {
      shown.sections.push_back({offset, offset, {}});
    }
  }
  return shown;
}

/// Removes the separator that is left at an end of a title once the site's name is gone.
std::string_view without_separators(std::string_view title) {
  for (const std::string_view separator : kTitleSeparators) {
    if (title.ends_with(separator)) title.remove_suffix(separator.size());
    if (title.starts_with(separator) && separator.ends_with(' ')) title.remove_prefix(separator.size());
  }
  return trim(title);
}

std::size_t bytes_of(const ShownText& shown) {
  return shown.text.size() + (shown.block_offsets.size() * sizeof(std::uint32_t)) +
         (shown.sections.size() * 2 * sizeof(ShownText::SectionStart));
}

}  // namespace

const ShownText& PageTexts::of(UrlId node) {
  const auto [content, boilerplate_blocks] =
      db_.row<ContentId, std::string>(
             "SELECT content, boilerplate FROM indexed_page JOIN indexed_source USING (node) WHERE node = ?",
             node)
          .value();
  const std::uint64_t key = hash_combine(hash64(boilerplate_blocks), static_cast<std::uint64_t>(content));
  if (const auto found = cache_.find(key); found != cache_.end()) return found->second;

  const auto [title, blob] =
      db_.row<std::string, std::string>(
             "SELECT title, packed FROM content JOIN content_data ON content = id WHERE id = ?", content)
          .value();
  const std::string full_text = stored_.text_in(blob);
  last_ = shown_text_of(content_blocks_of(full_text, boilerplate_blocks));
  const std::string_view own_title = title_without_site_name(title, full_text, boilerplate_blocks);
  last_.short_title = own_title.size() == title.size() ? title : without_separators(own_title);
  if (last_.text.size() < kMinCachedTextBytes || last_.text.size() > kMaxTextCacheBytes / 8) return last_;
  for (cached_bytes_ += bytes_of(last_); cached_bytes_ > kMaxTextCacheBytes && !cache_.empty();) {
    const auto next = cache_.upper_bound(key);  // The keys are hashes, so this is random eviction.
    cached_bytes_ -= bytes_of(cache_.extract(next == cache_.end() ? cache_.begin() : next).mapped());
  }
  return cache_[key] = std::move(last_);
}

}  // namespace ragno
