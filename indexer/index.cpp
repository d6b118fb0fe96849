#include "indexer/index.hpp"

#include "indexer/text_index.hpp"
#include "indexer/web_graph.hpp"
#include "schema/ids.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

/// Raise it whenever the same pages would give other terms or edges: older indexes are then rebuilt.
constexpr int kIndexVersion = 1;

void delete_unused_content(Database& db) {
  WriteTransaction transaction(db);
  for (const ContentId id : db.list<ContentId>(
           "SELECT id FROM content EXCEPT SELECT content FROM visit EXCEPT SELECT content FROM node")) {
    db.run("DELETE FROM content WHERE id = ?", id);
    db.run("DELETE FROM content_text WHERE content = ?", id);
    db.run("DELETE FROM content_body WHERE content = ?", id);
  }
  transaction.commit();
}

}  // namespace

bool has_index(Database& db) { return db.recall<int>("index_version") == kIndexVersion; }

bool index_is_behind(Database& db) {
  return db.exists("SELECT 1 FROM changed_url UNION ALL SELECT 1 FROM text_backlog");
}

IndexResult update_index(Database& db, const IndexOptions& options) {
  register_text_index(db);
  WriteTransaction transaction(db);
  if (options.rebuild || !has_index(db)) {
    clear_web_graph(db);
    reset_text_index(db);
    db.remember("index_version", kIndexVersion);
  }
  update_web_graph(db);
  const bool has_changed = index_is_behind(db);
  transaction.commit();

  const std::size_t updated = update_text_index(db, options.threads, options.on_progress);
  if (has_changed) delete_unused_content(db);
  return {db.recall<std::size_t>("nodes").value_or(0), db.recall<std::size_t>("edges").value_or(0), updated};
}

}  // namespace ragno
