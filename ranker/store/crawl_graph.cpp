#include "ranker/store/crawl_graph.hpp"

#include <future>

#include "base/error.hpp"
#include "schema/json_array.hpp"
#include "schema/partition.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

constexpr std::size_t kLinksPerPiece = 1 << 20;

Node node_at(const CrawlGraph& crawl, UrlId id) {
  const auto index = static_cast<std::size_t>(id);
  return index < crawl.node_of.size() ? crawl.node_of[index] : CrawlGraph::kNoNode;
}

/// Numbers the marked nodes in the order of their URLs. A node's row of `url` is never deleted, so this need
/// not read from the caller's snapshot.
void name_nodes(Connection db, CrawlGraph& crawl) {
  for (const auto [id, url] : db.rows<UrlId, std::string_view>("SELECT id, text FROM url ORDER BY text")) {
    if (node_at(crawl, id) == CrawlGraph::kNoNode) continue;
    crawl.node_of[static_cast<std::size_t>(id)] = crawl.named.names.size();
    crawl.named.names.add_text(url);
    crawl.ids.push_back(id);
  }
}

/// Returns links whose endpoints are URL ids, which `renumber` then turns into nodes.
RawLinks read_edges(Database& db) {
  RawLinks links;
  for (const auto [source, content, navigation] :
       db.rows<Node, std::string_view, std::string_view>("SELECT * FROM adjacency")) {
    if (links.empty() || links.back().size() >= kLinksPerPiece)
      links.emplace_back().reserve(kLinksPerPiece + (kLinksPerPiece / 8));
    for_each_number<Node>(content, [&](Node target) { links.back().emplace_back(source, target, false); });
    for_each_number<Node>(navigation, [&](Node target) { links.back().emplace_back(source, target, true); });
  }
  return links;
}

/// Replaces URL ids by nodes. Returns false if some endpoint is not a node.
bool renumber(RawLinks& links, const CrawlGraph& crawl) {
  bool is_valid = true;
#pragma omp parallel for schedule(dynamic) reduction(&& : is_valid) if (links.size() > 1)
  for (auto& piece : links) {
    for (RawLink& link : piece) {
      const Node source = node_at(crawl, UrlId{link.source()});
      const Node target = node_at(crawl, UrlId{link.target});
      is_valid = is_valid && source != CrawlGraph::kNoNode && target != CrawlGraph::kNoNode;
      link = RawLink(source, target, link.is_navigation());
    }
  }
  return is_valid;
}

void add_self_links(Database& db, const CrawlGraph& crawl, std::vector<RawLink>& links) {
  for (
      const auto [id, navigation] : db.rows<UrlId, bool>(
          R"(SELECT coalesce(a.node, source), navigation OR is_boilerplate FROM link JOIN url ON url.id = source AND state = 'ok'
              LEFT JOIN merged_url AS a ON a.url = source LEFT JOIN merged_url AS b ON b.url = target
              WHERE NOT nofollow AND coalesce(a.node, source) = coalesce(b.node, target))")) {
    if (const Node node = node_at(crawl, id); node != CrawlGraph::kNoNode)
      links.emplace_back(node, node, navigation);
  }
}

}  // namespace

CrawlGraph CrawlGraph::load(Database& db, const BuildOptions& options) {
  const Snapshot snapshot(db);
  const auto partition = partition_of(db);
  partition->require_whole_crawl("This needs the whole graph in one database. Shards are ranked with " +
                                 partition->advised_command(""));
  if (!db.get_meta<std::size_t>("nodes"))
    throw Error("{} has no index yet. Run `ragno index` first", db.path());
  CrawlGraph crawl{.version = db.get_meta<std::int64_t>("graph_version").value_or(0)};
  const std::size_t last = db.count("SELECT max(id) FROM node");
  if (last == 0) throw Error("{} holds no page. Crawl with `ragno run URL`", db.path());
  if (last >= kNoNode / 2)
    throw Error("{} is past the limit of {} URLs for one database", db.path(), kNoNode / 2);
  crawl.node_of.assign(last + 1, kNoNode);
  for (const auto [id] : db.rows<std::size_t>("SELECT id FROM node")) crawl.node_of[id] = 0;

  auto naming = std::async(std::launch::async, [&] { name_nodes(Connection(db.path(), false), crawl); });
  RawLinks links = read_edges(db);
  naming.get();
  if (!renumber(links, crawl))
    throw Error("the web graph in {} is damaged. Run `ragno index --rebuild`", db.path());
  if (options.keep_self_links) add_self_links(db, crawl, links.emplace_back());
  crawl.named.graph = build_graph(crawl.named.names.size(), std::move(links), options);
  return crawl;
}

Scores CrawlGraph::stored_scores(Database& db, Measure measure) const {
  Scores scores;
  for (const RankRun& run : latest_runs(db, measure, 1)) {
    const std::vector<RankEntry> entries = rank_entries_of(db, run.id);
    scores.assign(ids.size(), 1.0 / static_cast<double>(ids.size()));
    for (std::size_t id = 0; id < std::min(entries.size(), node_of.size()); ++id) {
      if (entries[id].position != 0 && node_of[id] != kNoNode) scores[node_of[id]] = entries[id].score;
    }
  }
  return scores;
}

Scores CrawlGraph::seed_distribution(Database& db) const {
  Scores shares(ids.size());
  for (const auto [id] :
       db.rows<UrlId>("SELECT coalesce(node, url) FROM seed LEFT JOIN merged_url USING (url)")) {
    if (const Node node = node_at(*this, id); node != kNoNode) shares[node] = 1;
  }
  return normalise(shares) ? shares : Scores();
}

void store_run(Database& db, const RankRun& run, const CrawlGraph& crawl, const Scores& scores,
               const std::vector<Node>& order, const std::optional<std::vector<FarmPage>>& farms) {
  std::vector<RankEntry> entries(crawl.node_of.size());
  std::vector<UrlId> ids_in_order;
  ids_in_order.reserve(order.size());
  for (const Node node : order) {
    ids_in_order.push_back(crawl.ids[node]);
    entries[static_cast<std::size_t>(crawl.ids[node])] = {ids_in_order.size(), scores[node]};
  }

  WriteTransaction transaction(db);
  write_run(db, run, entries, ids_in_order);
  if (farms) {
    db.run("DELETE FROM farm_page");
    for (const auto& [node, target, mass] : *farms)
      db.run("INSERT INTO farm_page VALUES (?, ?, ?)", crawl.ids[node], crawl.ids[target], mass);
  }
  transaction.commit();
}

}  // namespace ragno
