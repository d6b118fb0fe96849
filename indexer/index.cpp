#include "indexer/index.hpp"

#include <unicode/uvernum.h>

#include "base/error.hpp"
#include "indexer/graph/boilerplate.hpp"
#include "indexer/graph/web_graph.hpp"
#include "indexer/similarity/duplicates.hpp"
#include "indexer/similarity/lsi.hpp"
#include "indexer/similarity/topics.hpp"
#include "indexer/text/fts.hpp"
#include "indexer/text/statistics.hpp"
#include "indexer/text/text_index.hpp"
#include "schema/file_lock.hpp"
#include "schema/ids.hpp"
#include "schema/partition.hpp"
#include "schema/transaction.hpp"
#include "schema/wal_checkpointer.hpp"

namespace ragno {
namespace {

/// This rises whenever the same pages would give other terms or edges. The next index job then starts again.
constexpr int kIndexVersion = 2;
/// This rises with it if searches could not read the older text index. The first search then rebuilds that.
constexpr int kTextFormat = 1;
/// One thread does all the writing, and cannot keep up with more analysis threads than this.
constexpr unsigned kMaxAnalysisThreads = 4;

void delete_unused_content(Database& db) {
  WriteTransaction transaction(db);
  for (const ContentId id : db.list<ContentId>(
           "SELECT id FROM content EXCEPT SELECT content FROM visit EXCEPT SELECT content FROM node")) {
    db.run("DELETE FROM content WHERE id = ?", id);
    db.run("DELETE FROM content_data WHERE content = ?", id);
  }
  transaction.commit();
}

bool groups_are_behind(Database& db) {
  return db.get_meta<std::int64_t>("grouped_version") != db.get_meta<std::int64_t>("text_version");
}

void group_pages(Database& db) {
  WriteTransaction transaction(db);
  group_duplicates(db);
  find_topics(db);
  db.set_meta("grouped_version", db.get_meta<std::int64_t>("text_version"));
  transaction.commit();
}

/// Whether the stored ranks stay current if the graph is built again with the same edges.
bool ranks_survive_rebuild(Database& db) {
  return partition_of(db)->has_whole_graph() &&
         db.count("SELECT min(navigation_weight = 1) FROM rank_run") == 1;
}

std::size_t analysis_threads(const IndexOptions& options) {
  return std::clamp(options.threads, 1U, kMaxAnalysisThreads);
}

/// Works off the text backlog, and updates all that is derived from the text index.
std::size_t update_text(Database& db, const IndexOptions& options) {
  const std::size_t updated =
      update_text_index(db, analysis_threads(options), options.commit_every, options.on_progress);
  if (options.is_provisional) return updated;
  if (groups_are_behind(db)) group_pages(db);
  if (has_lsi(db) && text_statistics(db).pages > kMaxLsiPages) drop_lsi(db);
  if ((options.lsi || has_lsi(db)) && !lsi_is_current(db)) build_lsi(db);
  if (text_index_needs_upgrade(db)) {
    WriteTransaction transaction(db);
    db.set_meta("text_format", kTextFormat);
    transaction.commit();
  }
  return updated;
}

}  // namespace

bool text_index_needs_upgrade(Database& db) {
  return db.get_meta<int>("text_format").value_or(kTextFormat) != kTextFormat;
}

bool has_index(Database& db) { return db.get_meta<int>("text_format") == kTextFormat; }

std::string index_commands(Database& db) {
  return partition_of(db)->advised_command("`ragno index` and `ragno rank`");
}

void require_index(Database& db) {
  if (!has_index(db))
    throw NotReady("nothing has been indexed yet", "{} has no index yet. Run {}", db.path(),
                   index_commands(db));
}

bool index_is_behind(Database& db) {
  return db.exists("SELECT 1 FROM changed_url UNION ALL SELECT 1 FROM text_backlog") || groups_are_behind(db);
}

IndexResult update_index(Database& db, const IndexOptions& options) {
  register_text_index(db);
  BackgroundCheckpointer checkpointer(db);
  WriteTransaction transaction(db);
  const auto graph_version = db.get_meta<std::int64_t>("graph_version");
  std::optional<std::uint64_t> cleared_graph;
  // Another ICU may break words elsewhere, and could not remove the entries that this one wrote.
  if (options.rebuild || db.get_meta<int>("index_version") != kIndexVersion ||
      db.get_meta<int>("icu_version") != U_ICU_VERSION_MAJOR_NUM) {
    if (ranks_survive_rebuild(db)) cleared_graph = web_graph_digest(db);
    clear_boilerplate(db);
    clear_web_graph(db);
    reset_text_index(db);
    db.set_meta("index_version", kIndexVersion);
    if (!text_index_needs_upgrade(db)) db.set_meta("text_format", kTextFormat);
    db.set_meta("icu_version", U_ICU_VERSION_MAJOR_NUM);
  }
  update_boilerplate(db, analysis_threads(options), options.is_provisional);
  options.update_graph(db);
  if (cleared_graph && cleared_graph == web_graph_digest(db)) db.set_meta("graph_version", graph_version);
  const bool has_changed = index_is_behind(db);
  transaction.commit();

  const std::size_t updated = update_text(db, options);
  if (has_changed && !options.is_provisional) delete_unused_content(db);
  return {db.get_meta<std::size_t>("nodes").value_or(0), db.get_meta<std::size_t>("edges").value_or(0),
          updated};
}

void upgrade_text_index(Database& db, const IndexOptions& options) {
  const auto lock = FileLock::acquire(db.path(), "index", db.write_timeout);
  if (!lock)
    throw NotReady("the index is being upgraded", "the index of {} is being upgraded. Try again later",
                   db.path());
  if (!text_index_needs_upgrade(db)) return;
  register_text_index(db);
  if (db.get_meta<int>("index_version") != kIndexVersion) {  // Otherwise an index job has begun it.
    WriteTransaction transaction(db);
    reset_text_index(db);
    db.run("INSERT INTO text_backlog SELECT id FROM node");
    transaction.commit();
  }
  update_text(db, options);
}

}  // namespace ragno
