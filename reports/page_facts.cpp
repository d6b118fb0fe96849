#include "reports/page_facts.hpp"

#include <algorithm>

#include "base/url_normalisation.hpp"
#include "ranker/store/rank_runs.hpp"
#include "reports/referrers.hpp"
#include "schema/partition.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

using Text = std::optional<std::string>;

void add_ranks(Database& db, UrlId id, PageFacts& facts) {
  for (std::size_t measure = 0; measure < kMeasureNames.size(); ++measure) {
    const auto runs = latest_runs(db, static_cast<Measure>(measure), 1);
    const auto entry = runs.empty() ? std::nullopt : rank_entry_of(db, runs[0].id, id);
    if (!entry) continue;
    facts.ranks.push_back({runs[0].measure, entry->score, entry->position});
    if (static_cast<Measure>(measure) == Measure::pagerank) facts.pagerank = entry->score;
  }
}

void add_out_contributions(Database& db, UrlId id, const RunSettings& settings, PageFacts& facts) {
  double total = 0;
  for (
      auto [url, weight] : db.rows<std::string, double>(
          R"(SELECT text, weight FROM (SELECT value, 1 AS weight FROM adjacency, json_each(content) WHERE node = ?1
                UNION ALL SELECT value, ?2 FROM adjacency, json_each(navigation) WHERE node = ?1)
              JOIN url ON url.id = value WHERE weight > 0 ORDER BY text)",
          id, settings.navigation_weight)) {
    facts.out_contributions.emplace_back(std::move(url), weight);
    total += weight;
  }
  for (auto& [url, contribution] : facts.out_contributions)
    contribution *= settings.damping * facts.pagerank.value_or(0) / total;
}

void add_in_contributions(Database& db, UrlId id, PageFacts& facts) {
  const auto runs = latest_runs(db, Measure::pagerank, 1);
  const bool can_attribute = !runs.empty() && runs[0].settings.follows_links && !is_outdated(db, runs[0]);
  if (can_attribute) facts.from_teleport = facts.pagerank;

  for (
      auto [url, rank, is_navigation, content_edges, navigation_edges] :
      db.rows<std::string, double, bool, double, double>(
          R"(SELECT text, rank.value, edge.navigation, json_array_length(adjacency.content), json_array_length(adjacency.navigation)
              FROM (SELECT coalesce(merged_url.node, source) AS node, min(navigation OR is_boilerplate) AS navigation
                    FROM link_to CROSS JOIN url ON url.id = source AND state = 'ok' LEFT JOIN merged_url ON merged_url.url = source
                    WHERE NOT nofollow AND target IN (SELECT ?1 UNION ALL SELECT url FROM merged_url WHERE node = ?1)
                    GROUP BY 1) AS edge
              JOIN adjacency ON adjacency.node = edge.node JOIN url ON id = edge.node
              LEFT JOIN current_pagerank AS rank ON rank.node = edge.node
              WHERE edge.node != ?1 ORDER BY text)",
          id)) {
    auto& link = facts.in_links.emplace_back(PageFacts::InLink{std::move(url), std::nullopt});
    if (!facts.from_teleport) continue;
    const RunSettings& settings = runs[0].settings;
    const double weight = is_navigation ? settings.navigation_weight : 1;
    link.contribution = weight == 0 ? 0
                                    : settings.damping * rank * weight /
                                          (content_edges + (navigation_edges * settings.navigation_weight));
    facts.from_teleport = std::max(0.0, *facts.from_teleport - *link.contribution);
  }
  std::ranges::stable_sort(facts.in_links, std::greater(), &PageFacts::InLink::contribution);
  if (facts.from_teleport) add_out_contributions(db, id, runs[0].settings, facts);
}

}  // namespace

std::optional<PageFacts> page_facts(Database& db, const Url& url) {
  const Snapshot snapshot(db);
  const auto partition = partition_of(db);
  partition->require_own(url.text());
  const auto id = db.value<UrlId>("SELECT id FROM url WHERE text = ? AND kind = 0", url.text());
  if (!id) return std::nullopt;
  PageFacts facts;
  std::tie(facts.url, facts.state, facts.reason, facts.http_status, facts.title, facts.language, facts.depth,
           facts.fetched_at, facts.merged_into, facts.noindex) =
      db.row<std::string, std::string, Text, std::optional<int>, Text, Text, std::optional<int>, Text, Text,
             bool>(
            R"(SELECT url, state, reason, http_status, title, language, depth, fetched_at, merged_into, noindex
               FROM pages WHERE url = ?)",
            url.text())
          .value();
  facts.due_at = db.value<Timestamp>("SELECT due_at FROM visit WHERE url = ?", id);

  const bool is_node = db.exists("SELECT 1 FROM node WHERE id = ?", id);
  if (is_node) add_ranks(db, *id, facts);
  if (is_node && partition->has_whole_graph()) {
    add_in_contributions(db, *id, facts);
  } else {
    for (std::string& source : referrers_of(db, *id))
      facts.in_links.push_back({std::move(source), std::nullopt});
  }
  for (auto row : db.rows<std::string, std::string, std::string, bool>(
           R"(SELECT text, anchors ->> 0, iif(is_foreign, reason, state), min(nofollow)
              FROM link_from JOIN url ON url.id = target WHERE source = ? AND nofollow < 2 GROUP BY target ORDER BY text)",
           id)) {
    facts.out_links.push_back(std::make_from_tuple<PageFacts::OutLink>(std::move(row)));
  }
  for (auto row : db.rows<std::string, std::string>(
           "SELECT text, merged_url.reason FROM merged_url JOIN url "
           "ON id = merged_url.url WHERE node = ?1 UNION ALL "
           "SELECT text, 'near-duplicate' FROM indexed_page JOIN url ON id = node "
           "WHERE duplicate_group = (SELECT duplicate_group FROM indexed_page WHERE node = ?1) AND node != "
           "?1 ORDER BY 1",
           id)) {
    facts.duplicates.push_back(std::make_from_tuple<PageFacts::Duplicate>(std::move(row)));
  }
  return facts;
}

std::optional<PageFacts> find_page(Database& db, std::string_view typed) {
  for (const PageAndAnchor& meant : pages_meant_by(typed)) {
    if (auto facts = page_facts(db, meant.page)) return facts;
  }
  return std::nullopt;
}

}  // namespace ragno
