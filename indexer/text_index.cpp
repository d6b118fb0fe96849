#include "indexer/text_index.hpp"

#include <deque>
#include <future>

#include "base/compression.hpp"
#include "base/interrupt.hpp"
#include "base/page_text.hpp"
#include "base/units.hpp"
#include "indexer/analyzer.hpp"
#include "indexer/anchor_text.hpp"
#include "schema/batch.hpp"

namespace ragno {
namespace {

constexpr std::size_t kPagesInParcel = 200;
constexpr std::size_t kBytesInParcel = 1 * kMegabyte;

/// One version of a node's entry. The index keeps no text, so an entry is removed by analysing it again.
struct Entry {
  UrlId node;
  bool is_removal;
  ContentId content;
  std::string anchors;
  std::string title;
  std::string language;
  std::string compressed_text;
  PerField<Terms> fields;
};

/// The backlog's nodes up to `last`, on their way through analysis.
struct Parcel {
  std::vector<Entry> entries;
  UrlId last{};
  std::size_t nodes = 0;
};

/// One analyzer a language, for one thread at a time.
class Analyzers {
 public:
  Parcel analyse(Parcel parcel) {
    for (Entry& entry : parcel.entries) {
      Analyzer& analyzer =
          by_language_.try_emplace(entry.language, std::vector{entry.language}).first->second;
      analyzer.append(entry.fields[kTitle], entry.title);
      analyzer.append(entry.fields[kAnchors], entry.anchors);
      const std::string text = decompress(entry.compressed_text);
      for (const TextBlock& block : main_blocks_of(text)) {
        analyzer.append(entry.fields[block.kind == BlockKind::heading ? kHeadings : kBody], block.text);
      }
    }
    return parcel;
  }

 private:
  StringMap<Analyzer> by_language_;
};

Entry load_entry(Database& db, UrlId node, bool is_removal, ContentId content, std::string anchors) {
  auto [title, language, text] =
      db.row<std::string, std::string, std::string>(
            "SELECT title, language, zstd FROM content JOIN content_text ON content = id WHERE id = ?",
            content)
          .value();
  return {node,           is_removal, content, std::move(anchors), std::move(title), std::move(language),
          std::move(text)};
}

Parcel load_parcel(Database& db, const NodeMap& nodes, UrlId after) {
  Parcel parcel;
  std::size_t bytes = 0;
  for (
      auto [node, wanted, indexed, indexed_anchors] :
      db.rows<UrlId, std::optional<ContentId>, std::optional<ContentId>, std::string>(
          R"(SELECT due.node, iif(node.noindex, NULL, node.content), indexed_page.content, indexed_anchors.text
              FROM text_backlog AS due LEFT JOIN node ON node.id = due.node
              LEFT JOIN indexed_page ON indexed_page.node = due.node LEFT JOIN indexed_anchors ON indexed_anchors.node = due.node
              WHERE due.node > ? ORDER BY due.node LIMIT ?)",
          after, kPagesInParcel)) {
    parcel.last = node;
    ++parcel.nodes;
    std::string anchors = wanted ? anchor_text_of(db, nodes, node) : std::string();
    if (wanted == indexed && anchors == indexed_anchors) continue;
    if (indexed) parcel.entries.push_back(load_entry(db, node, true, *indexed, std::move(indexed_anchors)));
    if (wanted) parcel.entries.push_back(load_entry(db, node, false, *wanted, std::move(anchors)));
    bytes += parcel.entries.back().compressed_text.size();
    if (bytes > kBytesInParcel) break;
  }
  return parcel;
}

void write_entry(Database& db, const Entry& entry) {
  const auto& [title, headings, body, anchors] = entry.fields;
  db.run(
      "INSERT INTO text_index (text_index, rowid, title, headings, body, anchors) VALUES (?, ?, ?, ?, ?, ?)",
      entry.is_removal ? std::optional<std::string_view>("delete") : std::nullopt, entry.node, title.text,
      headings.text, body.text, anchors.text);
  if (entry.is_removal) {
    db.run("DELETE FROM indexed_page WHERE node = ?", entry.node);
    db.run("DELETE FROM indexed_anchors WHERE node = ?", entry.node);
  } else {
    db.run("INSERT INTO indexed_page VALUES (?, ?, ?, ?, ?, ?)", entry.node, entry.content, title.words,
           headings.words, body.words, anchors.words);
    db.run("INSERT INTO indexed_anchors VALUES (?, ?)", entry.node, entry.anchors);
  }
  db.run("INSERT OR IGNORE INTO indexed_language (language) VALUES (?)", entry.language);
  db.run(R"(UPDATE indexed_language SET pages = pages + ?1, title_words = title_words + ?1 * ?2,
              headings_words = headings_words + ?1 * ?3, body_words = body_words + ?1 * ?4,
              anchors_words = anchors_words + ?1 * ?5 WHERE language = ?6)",
         entry.is_removal ? -1 : 1, title.words, headings.words, body.words, anchors.words, entry.language);
}

}  // namespace

void reset_text_index(Database& db) {
  db.execute(R"(
    DROP TABLE IF EXISTS text_index;
    DELETE FROM indexed_page; DELETE FROM indexed_anchors; DELETE FROM indexed_language; DELETE FROM text_backlog;
    CREATE VIRTUAL TABLE text_index USING fts5(title, headings, body, anchors, content = '', columnsize = 0, tokenize = 'ragno');
    INSERT INTO text_index (text_index, rank) VALUES ('hashsize', 32000000);
    INSERT INTO text_index (text_index, rank) VALUES ('automerge', 8))");
}

// This thread reads and writes the database while the others analyse.
std::size_t update_text_index(Database& db, unsigned threads,
                              const std::function<void(std::size_t, std::size_t)>& on_progress) {
  const std::size_t total = db.count("SELECT count(*) FROM text_backlog");
  if (total == 0) return 0;
  const NodeMap nodes = NodeMap::stored_in(db);
  Batch batch(db);
  std::vector<Analyzers> lanes(std::clamp(threads, 1U, 4U));
  std::deque<std::future<Parcel>> under_way;
  UrlId loaded{};
  std::size_t started = 0;
  std::size_t done = 0;
  std::size_t written = 0;
  while (true) {
    throw_if_interrupted();
    Parcel ready;
    if (under_way.size() == lanes.size()) {
      ready = under_way.front().get();
      under_way.pop_front();
      if (ready.nodes == 0) break;
    }
    Parcel next = load_parcel(db, nodes, loaded);
    loaded = std::max(loaded, next.last);
    under_way.push_back(std::async(std::launch::async, &Analyzers::analyse, &lanes[started++ % lanes.size()],
                                   std::move(next)));

    batch.open();
    std::optional<UrlId> last;
    for (const Entry& entry : ready.entries) {
      write_entry(db, entry);
      written += std::exchange(last, entry.node) != entry.node ? 1 : 0;
    }
    db.run("DELETE FROM text_backlog WHERE node <= ?", ready.last);
    if (batch.is_ripe()) batch.commit();
    if (on_progress) on_progress(done += ready.nodes, total);
  }
  batch.commit();
  return written;
}

TextStatistics text_statistics(Database& db) {
  TextStatistics statistics;
  PerField<double> words{};
  for (auto [language, pages, title, headings, body, anchors] :
       db.rows<std::string, std::size_t, double, double, double, double>(
           "SELECT * FROM indexed_language WHERE pages > 0 ORDER BY pages DESC, language")) {
    statistics.languages.push_back(std::move(language));
    statistics.pages += pages;
    words = {words[kTitle] + title, words[kHeadings] + headings, words[kBody] + body,
             words[kAnchors] + anchors};
  }
  for (std::size_t field = 0; field < kFieldCount; ++field) {
    statistics.mean_length[field] =
        std::max(1.0, words[field] / std::max(1.0, static_cast<double>(statistics.pages)));
  }
  return statistics;
}

}  // namespace ragno
