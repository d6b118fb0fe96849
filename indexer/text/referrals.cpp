#include "indexer/text/referrals.hpp"

#include <bit>
#include <map>

#include "base/hash.hpp"
#include "base/page_text.hpp"
#include "schema/json_array.hpp"

namespace ragno {

std::string referrals_of(Database& db, const NodeMap& nodes, UrlId node) {
  constexpr std::size_t kMostTexts = 100;
  constexpr std::size_t kMostContexts = 12;

  StringMap<std::size_t> counts;
  std::map<std::uint64_t, std::string>
      contexts;  // Those with the lowest hashes: a sample that seldom changes.
  for (const auto [source, anchors, context] : db.rows<UrlId, std::string_view, std::string_view>(
           R"(SELECT source, anchors, iif(navigation OR templated, '', context) FROM link WHERE NOT nofollow
              AND target IN (SELECT ?1 UNION ALL SELECT url FROM merged_url WHERE node = ?1))",
           node)) {
    if (nodes[source].value_or(node) == node) continue;
    for (std::string& text : texts_in(anchors)) ++counts[std::move(text)];
    if (!context.empty()) contexts.try_emplace(hash64(context), context);
    if (contexts.size() > kMostContexts) contexts.erase(std::prev(contexts.end()));
  }
  counts.erase("");

  std::vector<std::pair<int, std::string_view>> ranked;
  ranked.reserve(counts.size());
  for (const auto& [text, count] : counts)
    ranked.emplace_back(-static_cast<int>(std::bit_width(count)), text);
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), kMostTexts));

  std::string blocks;
  for (const auto& [negated_repeats, text] : ranked) {
    for (int i = 0; i < -negated_repeats; ++i) append_block(blocks, BlockKind::links, text);
  }
  for (const auto& [hash, context] : contexts) append_block(blocks, BlockKind::body, context);
  return blocks;
}

}  // namespace ragno
