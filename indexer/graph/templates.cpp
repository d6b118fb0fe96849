#include "indexer/graph/templates.hpp"

#include <map>
#include <set>

#include "base/compression.hpp"
#include "base/hash.hpp"
#include "base/interrupt.hpp"
#include "indexer/graph/site_template.hpp"
#include "schema/json_array.hpp"

namespace ragno {
namespace {

constexpr std::size_t kSampledPages = 400;

std::string text_of(Database& db, UrlId page) {
  return decompress(
      db.value<std::string>("SELECT zstd FROM visit JOIN content_text USING (content) WHERE url = ?", page)
          .value());
}

/// A host's pages, in an order that is random but the same in every crawl.
std::vector<UrlId> pages_of(Database& db, const std::string& origin) {
  std::vector<std::pair<std::uint64_t, UrlId>> hashed;
  for (const auto [id, url] :
       db.rows<UrlId, std::string_view>("SELECT id, text FROM url WHERE text >= ?1 || '/' AND text < ?1 || "
                                        "'0' AND state = 'ok' AND NOT is_listing",
                                        origin)) {
    hashed.emplace_back(hash64(url.substr(origin.size())), id);
  }
  std::ranges::sort(hashed);
  std::vector<UrlId> pages;
  for (const auto& [hash, id] : hashed) pages.push_back(id);
  return pages;
}

/// The links that a page's markup does not call navigation.
std::vector<PlacedLink> links_of(Database& db, UrlId page) {
  std::vector<PlacedLink> links;
  for (const auto [target, nofollow, blocks, is_templated] : db.rows<UrlId, bool, std::string_view, bool>(
           "SELECT target, nofollow, blocks, templated FROM link WHERE source = ? AND NOT navigation",
           page)) {
    PlacedLink& link = links.emplace_back(PlacedLink{target, nofollow, is_templated, {}});
    for_each_number<std::uint32_t>(blocks, [&](std::uint32_t block) { link.blocks.push_back(block); });
  }
  return links;
}

SiteTemplate learn(Database& db, std::span<const UrlId> pages) {
  pages = pages.first(std::min(pages.size(), kSampledPages));
  TemplateLearner learner;
  for (const UrlId page : pages) {
    const auto title =
        db.value<std::string>("SELECT title FROM visit JOIN content ON id = content WHERE url = ?", page);
    learner.add(title.value_or(""), blocks_of(text_of(db, page)));
  }
  SiteTemplate site = learner.result();
  if (site.empty()) return site;
  for (const UrlId page : pages)
    site.count_targets(links_of(db, page), site.find_in(blocks_of(text_of(db, page))));
  return site;
}

void mark_links(Database& db, UrlId page, const SiteTemplate& site,
                const std::vector<std::uint32_t>& blocks) {
  const std::vector<PlacedLink> links = links_of(db, page);
  const std::vector<std::uint32_t> menus = site.menus_among(blocks, links);
  for (const PlacedLink& link : links) {
    if (std::ranges::includes(menus, link.blocks) == link.is_templated) continue;
    db.run(
        "UPDATE link SET templated = NOT templated WHERE source = ? AND target = ? AND nofollow = ? AND "
        "navigation = 0",
        page, link.target, link.nofollow);
    db.run("INSERT OR IGNORE INTO changed_url VALUES (?)", page);
  }
}

void mark_page(Database& db, UrlId page, const SiteTemplate& site) {
  const auto blocks =
      site.empty() ? std::vector<std::uint32_t>() : site.find_in(blocks_of(text_of(db, page)));
  const bool has_changed = (blocks.empty() ? db.run("DELETE FROM page_template WHERE url = ?", page)
                                           : db.run("INSERT INTO page_template VALUES (?1, ?2) ON CONFLICT "
                                                    "(url) DO UPDATE SET blocks = ?2 WHERE blocks != ?2",
                                                    page, to_json_array(blocks))) > 0;
  if (has_changed) db.run("INSERT OR IGNORE INTO changed_url VALUES (?)", page);
  if (has_changed || !blocks.empty()) mark_links(db, page, site, blocks);
}

}  // namespace

void update_templates(Database& db) {
  std::map<std::string, std::set<UrlId>, std::less<>> changed;
  for (const auto [id, url] :
       db.rows<UrlId, std::string_view>("SELECT id, text FROM changed_url CROSS JOIN url ON id = url"))
    changed[std::string(url.substr(0, url.find('/', url.find("//") + 2)))].insert(id);

  for (const auto& [origin, changed_pages] : changed) {
    std::vector<UrlId> pages = pages_of(db, origin);
    const SiteTemplate site = learn(db, pages);
    const bool is_new = db.run(
                            "INSERT INTO site_template VALUES (?1, ?2) ON CONFLICT (origin) DO UPDATE SET "
                            "digest = ?2 WHERE digest != ?2",
                            origin, site.digest()) > 0;
    std::ranges::sort(pages);
    for (const UrlId page : pages) {
      throw_if_interrupted();
      if (is_new || changed_pages.contains(page)) mark_page(db, page, site);
    }
  }
}

void clear_templates(Database& db) {
  db.execute(R"(DELETE FROM site_template;
                UPDATE link SET templated = 0 WHERE templated AND source IN (SELECT url FROM page_template);
                DELETE FROM page_template;
                INSERT OR IGNORE INTO changed_url SELECT id FROM url WHERE state = 'ok' AND NOT is_listing)");
}

std::vector<TextBlock> own_blocks_of(std::string_view page_text, std::string_view template_blocks) {
  std::vector<TextBlock> blocks = blocks_of(page_text);
  const bool is_all_menu =
      std::ranges::all_of(blocks, [](const TextBlock& it) { return it.kind == BlockKind::navigation; });
  for_each_number<std::size_t>(template_blocks, [&](std::size_t block) { blocks.at(block).text = {}; });
  std::erase_if(blocks, [&](const TextBlock& it) {
    return it.text.empty() || (it.kind == BlockKind::navigation && !is_all_menu);
  });
  return blocks;
}

}  // namespace ragno
