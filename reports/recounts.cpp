#include "reports/recounts.hpp"

#include <algorithm>

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include "base/interrupt.hpp"
#include "indexer/text/tokens.hpp"
#include "schema/ids.hpp"
#include "schema/json_array.hpp"

namespace ragno {

std::size_t miscounted_nodes(Database& db) {
  struct Difference {
    std::int64_t in_links = 0;
    std::int64_t out_links = 0;
  };
  tsl::robin_map<UrlId, Difference> differences;
  for (const auto [node, in_links, out_links] :
       db.rows<UrlId, std::int64_t, std::int64_t>("SELECT id, in_links, out_links FROM node"))
    differences[node] = {in_links, out_links};
  for (const auto [node, content, navigation] : db.rows<UrlId, std::string_view, std::string_view>(
           "SELECT node, content, navigation FROM adjacency")) {
    std::int64_t out_links = 0;
    for (const std::string_view targets : {content, navigation}) {
      for_each_id(targets, [&](UrlId target) {
        --differences[target].in_links;
        ++out_links;
      });
    }
    differences[node].out_links -= out_links;
  }
  return static_cast<std::size_t>(std::ranges::count_if(differences, [](const auto& entry) {
    return entry.second.in_links != 0 || entry.second.out_links != 0;
  }));
}

std::size_t mismatched_text_entries(Database& db) {
  db.execute("CREATE VIRTUAL TABLE temp.text_instances USING fts5vocab(main, text_index, instance)");
  // A damaged index may hold any id, so this is not a bitmap.
  tsl::robin_set<UrlId> in_text_index;
  for (const char mark : kTokenMarks) {
    throw_if_interrupted();
    for (const auto [node] : db.rows<UrlId>(
             "SELECT doc FROM temp.text_instances WHERE term >= ?1 AND term <= char(unicode(?1) + 1)",
             std::string(1, mark)))
      in_text_index.insert(node);
  }
  std::size_t missing = 0;
  std::size_t found = 0;
  for (const auto [node] : db.rows<UrlId>("SELECT node FROM indexed_page"))
    ++(in_text_index.contains(node) ? found : missing);
  return missing + (in_text_index.size() - found);
}

// Both lists are in the order of their bytes, so they are merged.
std::size_t miscounted_terms(Database& db) {
  db.execute("CREATE VIRTUAL TABLE temp.text_terms USING fts5vocab(main, text_index, row)");
  auto stored = db.rows<std::string_view, std::int64_t>(
      "SELECT text, doc_freq FROM term WHERE doc_freq != 0 ORDER BY text");
  auto next = stored.begin();
  std::size_t wrong = 0;
  for (const auto [term, doc_freq] :
       db.rows<std::string_view, std::int64_t>("SELECT term, doc FROM temp.text_terms")) {
    if (term.find_first_of(kTokenMarks) == 0) continue;
    for (; next != stored.end() && std::get<0>(*next) < term; ++next) ++wrong;
    const bool is_stored = next != stored.end() && std::get<0>(*next) == term;
    wrong += is_stored && std::get<1>(*next) == doc_freq ? 0 : 1;
    if (is_stored) ++next;
  }
  for (; next != stored.end(); ++next) ++wrong;
  return wrong;
}

}  // namespace ragno
