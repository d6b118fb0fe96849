#include "indexer/graph/site_template.hpp"

#include <set>

#include "base/hash.hpp"

namespace ragno {
namespace {

/// Templates stand at the ends of a page, so the middle of a very long one is not counted.
constexpr std::size_t kBlocksAtEachEnd = 1000;
constexpr std::size_t kShortBlock = 40;
constexpr std::size_t kParagraph = 200;
/// A menu at the end of a page may have this many blocks of its own in a row: a trail, a date.
constexpr int kOwnBlocksInMenu = 2;
constexpr int kPagesOfFixedTarget = 3;

std::uint64_t key_of(const TextBlock& block) {
  return hash64(block.text, block.kind == BlockKind::heading ? 1 : 0);
}

}  // namespace

void TemplateLearner::add(std::string_view title, std::span<const TextBlock> blocks) {
  ++pages_;
  const std::uint64_t title_hash = hash64(title);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (i >= kBlocksAtEachEnd && i + kBlocksAtEachEnd < blocks.size()) continue;
    Count& count = counts_.try_emplace(key_of(blocks[i]), Count{.first_title = title_hash}).first->second;
    if (std::exchange(count.last_page, pages_) != pages_) ++count.pages;
    count.has_other_title = count.has_other_title || count.first_title != title_hash;
    count.is_menu_like = count.is_menu_like || blocks[i].kind == BlockKind::links ||
                         (blocks[i].kind != BlockKind::code && blocks[i].text.size() <= kShortBlock);
  }
}

SiteTemplate TemplateLearner::result() const {
  using Reach = SiteTemplate::Reach;
  SiteTemplate site;
  for (const auto& [key, count] : counts_) {
    const double share = static_cast<double>(count.pages) / static_cast<double>(pages_);
    // Pages with one title are copies of each other, unless the whole site has only one title.
    if (count.pages < 3 || (!count.has_other_title && share < 0.95)) continue;
    if (share > 0.75 || (share >= 0.4 && count.pages >= 5) || (share >= 0.1 && count.pages >= 12)) {
      site.reach_[key] = Reach::site;
    } else if (count.is_menu_like && count.pages >= 4) {
      site.reach_[key] = Reach::section;
    }
  }
  return site;
}

std::vector<std::uint32_t> SiteTemplate::find_in(std::span<const TextBlock> blocks) const {
  std::vector<Reach> reach;
  for (const TextBlock& block : blocks) {
    const auto found = reach_.find(key_of(block));
    reach.push_back(found == reach_.end() ? Reach::page : found->second);
  }
  for (const bool from_end : {false, true}) {
    std::vector<std::size_t> menu;
    bool has_links = false;
    int own_in_a_row = 0;
    for (std::size_t step = 0; step < blocks.size() && own_in_a_row <= kOwnBlocksInMenu; ++step) {
      const std::size_t i = from_end ? blocks.size() - 1 - step : step;
      if (blocks[i].kind == BlockKind::navigation) continue;
      if (reach[i] == Reach::page && blocks[i].text.size() > kParagraph) break;
      own_in_a_row = reach[i] == Reach::page ? own_in_a_row + 1 : 0;
      if (reach[i] != Reach::section) continue;
      menu.push_back(i);
      has_links = has_links || blocks[i].kind == BlockKind::links;
    }
    for (const std::size_t i : has_links ? menu : std::vector<std::size_t>()) reach[i] = Reach::site;
  }

  // A page with nothing of its own is a copy of others, and keeps their paragraphs.
  const bool is_copy = std::ranges::count(reach, Reach::site) == std::ssize(reach);
  std::vector<std::uint32_t> found;
  for (std::uint32_t i = 0; i < blocks.size(); ++i) {
    if (reach[i] == Reach::site &&
        !(is_copy && blocks[i].kind == BlockKind::body && blocks[i].text.size() > kParagraph))
      found.push_back(i);
  }
  return found;
}

void SiteTemplate::count_targets(std::span<const PlacedLink> links,
                                 const std::vector<std::uint32_t>& template_blocks) {
  for (const PlacedLink& link : links) {
    if (std::ranges::binary_search(template_blocks, link.blocks.front()) ||
        std::ranges::binary_search(template_blocks, link.blocks.back()))
      ++pages_leading_to_[link.target];
  }
}

std::vector<std::uint32_t> SiteTemplate::menus_among(const std::vector<std::uint32_t>& template_blocks,
                                                     std::span<const PlacedLink> links) const {
  std::set<std::uint32_t> with_fixed_target;
  for (const PlacedLink& link : links) {
    const auto pages = pages_leading_to_.find(link.target);
    if (pages != pages_leading_to_.end() && pages->second >= kPagesOfFixedTarget)
      with_fixed_target.insert(link.blocks.begin(), link.blocks.end());
  }
  std::vector<std::uint32_t> menus;
  for (auto first = template_blocks.begin(), end = first; first != template_blocks.end(); first = end) {
    for (++end; end != template_blocks.end() && *end == *std::prev(end) + 1;) ++end;
    if (std::any_of(first, end, [&](std::uint32_t block) { return with_fixed_target.contains(block); }))
      menus.insert(menus.end(), first, end);
  }
  return menus;
}

std::uint64_t SiteTemplate::digest() const {
  std::uint64_t sum = 0;
  for (const auto& [key, reach] : reach_) sum += hash_combine(key, static_cast<std::uint64_t>(reach));
  for (const auto& [target, pages] : pages_leading_to_)
    sum += pages >= kPagesOfFixedTarget ? hash_combine(1, static_cast<std::uint64_t>(target)) : 0;
  return sum;
}

}  // namespace ragno
