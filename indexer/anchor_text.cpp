#include "indexer/anchor_text.hpp"

#include <bit>

#include "schema/json_array.hpp"

namespace ragno {

std::string anchor_text_of(Database& db, const NodeMap& nodes, UrlId node) {
  constexpr std::size_t kMostTexts = 100;

  StringMap<std::size_t> counts;
  for (const auto [source, anchors] : db.rows<UrlId, std::string_view>(
           R"(SELECT source, anchors FROM link WHERE NOT nofollow
              AND target IN (SELECT ?1 UNION ALL SELECT url FROM merged_url WHERE node = ?1))",
           node)) {
    if (nodes[source].value_or(node) == node) continue;
    for (std::string& text : texts_in(anchors)) ++counts[std::move(text)];
  }
  counts.erase("");

  std::vector<std::pair<int, std::string_view>> ranked;
  ranked.reserve(counts.size());
  for (const auto& [text, count] : counts)
    ranked.emplace_back(-static_cast<int>(std::bit_width(count)), text);
  std::ranges::sort(ranked);
  ranked.resize(std::min(ranked.size(), kMostTexts));

  std::string lines;
  for (const auto& [negated_repeats, text] : ranked) {
    for (int i = 0; i < -negated_repeats; ++i) lines.append(text) += '\n';
  }
  return lines;
}

}  // namespace ragno
