#include "indexer/graph/web_graph.hpp"

#include <algorithm>

#include "base/interrupt.hpp"
#include "indexer/graph/merging.hpp"
#include "indexer/graph/node_map.hpp"
#include "schema/json_array.hpp"

namespace ragno {
namespace {

std::vector<Placement> place_stored_urls(Database& db) {
  return place_urls(stored_answers(db), [&db](UrlId a, UrlId b) {
    return db.exists(
        "SELECT 1 FROM url a, url b WHERE a.id = ? AND b.id = ? AND (length(a.text), a.text) < "
        "(length(b.text), b.text)",
        a, b);
  });
}

class GraphUpdate {
 public:
  explicit GraphUpdate(Database& db) : db_(db), before_(NodeMap::stored_in(db)) {}

  void run() {
    store_placements();
    find_dirty_nodes();
    for (std::size_t id = 0; id < marks_.size(); ++id) {
      throw_if_interrupted();
      if (marks_[id].is_dirty) rewrite(static_cast<UrlId>(id));
    }
    for (std::size_t id = 0; id < marks_.size(); ++id) {
      if (const int gained = marks_[id].in_links_gained; gained != 0)
        db_.run("UPDATE node SET in_links = in_links + ? WHERE id = ?", gained, id);
      if (marks_[id].is_dirty || marks_[id].is_target)
        db_.run("INSERT OR IGNORE INTO text_backlog VALUES (?)", id);
    }
    if (has_new_shape_) db_.advance("graph_version");
    db_.remember("edges", db_.recall<std::int64_t>("edges").value_or(0) + edges_gained_);
    db_.remember("nodes", nodes_);
    db_.run("DELETE FROM changed_url");
  }

 private:
  struct Marks {
    bool is_dirty = false;
    bool is_target = false;  ///< Of a dirty node, so what is said of it may have changed.
    int in_links_gained = 0;
  };

  Marks& marks_of(UrlId node) { return marks_.at(static_cast<std::size_t>(node)); }

  void store_placements() {
    for (const auto& [url, node, reason] : place_stored_urls(db_)) {
      after_.set(url, node);
      nodes_ += url == node ? 1 : 0;
      if (url == node) continue;
      db_.run(R"(INSERT INTO merged_url VALUES (?1, ?2, ?3) ON CONFLICT (url)
                 DO UPDATE SET node = ?2, reason = ?3 WHERE node != ?2 OR reason != ?3)",
              url, node, reason);
    }
  }

  void find_dirty_nodes() {
    marks_.resize(std::max(before_.extent(), after_.extent()));
    for (std::size_t index = 0; index < marks_.size(); ++index) {
      const auto url = static_cast<UrlId>(index);
      if (before_[url] == after_[url]) continue;
      mark(before_[url]);
      mark(after_[url]);
      if (before_.extent() == 0) continue;  // In a first build every node is dirty anyway.
      if (after_[url].value_or(url) == url) db_.run("DELETE FROM merged_url WHERE url = ?", url);
      for (const auto [source] : db_.rows<UrlId>("SELECT source FROM link_to WHERE target = ?", url))
        mark(after_[source]);
    }
    for (const auto [url] : db_.rows<UrlId>("SELECT url FROM changed_url")) mark(after_[url]);
  }

  void mark(std::optional<UrlId> node) {
    if (node) marks_of(*node).is_dirty = true;
  }

  /// The node's content edges and navigation edges.
  std::pair<std::vector<UrlId>, std::vector<UrlId>> edges_of(UrlId node) {
    std::vector<std::pair<UrlId, bool>> links;
    for (const UrlId source : urls_of(db_, node)) {
      for (const auto [url, navigation] : db_.rows<UrlId, bool>(
               "SELECT target, navigation OR templated FROM link_from WHERE source = ? AND NOT nofollow",
               source)) {
        if (const auto target = after_[url]; target && *target != node)
          links.emplace_back(*target, navigation);
      }
    }
    std::ranges::sort(links);
    std::pair<std::vector<UrlId>, std::vector<UrlId>> edges;
    std::optional<UrlId> last;
    for (const auto& [target, navigation] : links) {
      if (std::exchange(last, target) != target) (navigation ? edges.second : edges.first).push_back(target);
    }
    return edges;
  }

  void count_edges(std::string_view targets, int change) {
    for_each_id(targets, [&](UrlId target) {
      marks_of(target).is_target = true;
      marks_of(target).in_links_gained += change;
      edges_gained_ += change;
    });
  }

  void rewrite(UrlId node) {
    const auto old_edges =
        db_.row<std::string, std::string>("SELECT content, navigation FROM adjacency WHERE node = ?", node);
    if (old_edges) count_edges(std::get<0>(*old_edges) + std::get<1>(*old_edges), -1);

    if (after_[node] != node) {
      has_new_shape_ = true;
      db_.run("DELETE FROM node WHERE id = ?", node);
      db_.run("DELETE FROM adjacency WHERE node = ?", node);
      return;
    }
    const auto [content, navigation] = edges_of(node);
    const std::tuple edges(to_json_array(content), to_json_array(navigation));
    count_edges(std::get<0>(edges) + std::get<1>(edges), +1);
    db_.run(
        R"(INSERT INTO node (id, content, noindex, out_links) SELECT url, content, noindex, ? FROM visit WHERE url = ?
               ON CONFLICT (id) DO UPDATE SET content = excluded.content, noindex = excluded.noindex, out_links = excluded.out_links)",
        content.size() + navigation.size(), node);
    if (edges == old_edges) return;
    has_new_shape_ = true;
    db_.run("REPLACE INTO adjacency VALUES (?, ?, ?)", node, std::get<0>(edges), std::get<1>(edges));
  }

  Database& db_;
  NodeMap before_;
  NodeMap after_;
  std::vector<Marks> marks_;  ///< By the value of an id.
  std::int64_t nodes_ = 0;
  std::int64_t edges_gained_ = 0;
  bool has_new_shape_ = false;
};

}  // namespace

void update_web_graph(Database& db) {
  if (db.exists("SELECT 1 FROM changed_url") || !db.recall<std::int64_t>("nodes")) GraphUpdate(db).run();
}

void clear_web_graph(Database& db) {
  db.execute(
      "DELETE FROM node; DELETE FROM merged_url; DELETE FROM adjacency; DELETE FROM fact WHERE name IN "
      "('nodes', 'edges')");
}

}  // namespace ragno
