#include "indexer/text/text_index.hpp"

#include <deque>
#include <future>

#include "base/compression.hpp"
#include "base/hash.hpp"
#include "base/interrupt.hpp"
#include "base/units.hpp"
#include "indexer/text/page_analysis.hpp"
#include "indexer/text/referrals.hpp"
#include "indexer/text/vocabulary.hpp"
#include "schema/batch.hpp"
#include "schema/packed.hpp"

namespace ragno {
namespace {

constexpr std::size_t kPagesInParcel = 200;
constexpr std::size_t kBytesInParcel = 1 * kMegabyte;

/// One version of a node's entry. The index keeps no text, so an entry is removed by analysing it again.
struct Entry {
  UrlId node;
  ContentId content;
  PageSource source;
  AnalysedPage page;
  std::string compressed_referrals;
};

/// The backlog's nodes up to `last`, on their way through analysis.
struct Parcel {
  std::vector<Entry> entries;
  VocabularyChange vocabulary;
  UrlId last{};
  std::size_t nodes = 0;
};

Parcel analysed(PageAnalyser& analyser, Parcel parcel) {
  for (Entry& entry : parcel.entries) {
    entry.page = analyser.analyse(entry.source);
    entry.compressed_referrals = compress(entry.source.referrals);
  }
  parcel.vocabulary = analyser.take_changes();
  return parcel;
}

Entry load_entry(Database& db, UrlId node, ContentId content, std::string template_blocks,
                 std::string referrals) {
  Entry entry{
      node, content, {.template_blocks = std::move(template_blocks), .referrals = std::move(referrals)}};
  PageSource& source = entry.source;
  std::tie(source.url, source.content_type, source.title, source.language, source.compressed_text) =
      db.row<std::string, std::string, std::string, std::string, std::string>(
            R"(SELECT text, content_type, title, language, zstd FROM url, content
               JOIN content_text ON content = content.id WHERE url.id = ? AND content.id = ?)",
            node, content)
          .value();
  return entry;
}

Parcel load_parcel(Database& db, const NodeMap& nodes, UrlId after) {
  using Content = std::optional<ContentId>;
  Parcel parcel;
  std::size_t bytes = 0;
  for (
      auto [node, wanted, blocks, indexed, indexed_blocks, compressed_referrals, indexed_language] :
      db.rows<UrlId, Content, std::string, Content, std::string, std::string_view, std::string>(
          R"(SELECT due.node, iif(node.noindex, NULL, node.content), blocks, page.content, template, referrals, language
              FROM text_backlog AS due LEFT JOIN node ON node.id = due.node LEFT JOIN page_template ON url = due.node
              LEFT JOIN indexed_page AS page ON page.node = due.node LEFT JOIN indexed_source AS source ON source.node = due.node
              WHERE due.node > ? ORDER BY due.node LIMIT ?)",
          after, kPagesInParcel)) {
    parcel.last = node;
    ++parcel.nodes;
    std::string referrals = wanted ? referrals_of(db, nodes, node) : std::string();
    std::string indexed_referrals = indexed ? decompress(compressed_referrals) : std::string();
    if (wanted == indexed && (!wanted || (blocks == indexed_blocks && referrals == indexed_referrals)))
      continue;
    if (indexed) {
      Entry& old = parcel.entries.emplace_back(
          load_entry(db, node, *indexed, std::move(indexed_blocks), std::move(indexed_referrals)));
      old.source.is_removal = true;
      old.source.language = std::move(indexed_language);
    }
    if (wanted)
      parcel.entries.push_back(load_entry(db, node, *wanted, std::move(blocks), std::move(referrals)));
    bytes += parcel.entries.back().source.compressed_text.size();
    if (bytes > kBytesInParcel) break;
  }
  return parcel;
}

void write_entry(Database& db, const Entry& entry) {
  const auto& [node, content, source, page, referrals] = entry;
  const auto& [body, title, headings, url, anchors, context, links] = page.tokens;
  db.run(
      R"(INSERT INTO text_index (text_index, rowid, body, title, headings, url, anchors, context, links, tags)
            VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?))",
      source.is_removal ? std::optional<std::string_view>("delete") : std::nullopt, node, body, title,
      headings, url, anchors, context, links, page.tags);
  if (source.is_removal) {
    db.run("DELETE FROM indexed_page WHERE node = ?", node);
    db.run("DELETE FROM indexed_source WHERE node = ?", node);
    db.run("DELETE FROM page_sketch WHERE node = ?", node);
    return;
  }
  db.run("INSERT INTO indexed_page VALUES (?, ?, ?, ?, ?, ?, NULL, NULL)", node, content, page.language,
         packed(page.lengths), page.norm, page.spam);
  db.run("INSERT INTO indexed_source VALUES (?, ?, ?)", node, source.template_blocks, Blob{referrals});
  db.run("INSERT INTO page_sketch VALUES (?, ?, ?, ?, ?)", node, hash64(source.url), page.name_hash,
         page.signature ? std::optional(packed(*page.signature)) : std::nullopt, packed(page.key_terms));
}

/// Every term of a query is looked up in every segment, so after a large change they are merged into one.
void merge_segments(Database& db) {
  Batch batch(db);
  for (int pages = -1000;; pages = 1000) {  // A negative number starts a merge of all.
    throw_if_interrupted();
    batch.open();
    const std::size_t before = db.count("SELECT total_changes()");
    db.run("INSERT INTO text_index (text_index, rank) VALUES ('merge', ?)", pages);
    if (db.count("SELECT total_changes()") - before < 2) break;
    if (batch.is_ripe()) batch.commit();
  }
  batch.commit();
}

}  // namespace

void reset_text_index(Database& db) {
  db.execute(R"(
    DROP TABLE IF EXISTS text_index;
    DELETE FROM indexed_page; DELETE FROM indexed_source; DELETE FROM page_sketch; DELETE FROM text_backlog;
    DELETE FROM indexed_language; DELETE FROM indexed_field; DELETE FROM term; DELETE FROM word;
    CREATE VIRTUAL TABLE text_index USING fts5(body, title, headings, url, anchors, context, links, tags,
                                               content = '', columnsize = 0, tokenize = 'ragno');
    INSERT INTO text_index (text_index, rank) VALUES ('pgsz', 8000);  -- Fills a page of the database.
    INSERT INTO text_index (text_index, rank) VALUES ('hashsize', 64000000);
    INSERT INTO text_index (text_index, rank) VALUES ('automerge', 8))");
  db.advance("text_version");
}

// This thread reads and writes the database while the others analyse.
std::size_t update_text_index(Database& db, unsigned threads, Duration commit_every,
                              const std::function<void(std::size_t, std::size_t)>& on_progress) {
  const std::size_t total = db.count("SELECT count(*) FROM text_backlog");
  if (total == 0) return 0;
  const NodeMap nodes = NodeMap::stored_in(db);
  Batch batch(db, commit_every);
  CountsUpdate counts;
  std::vector<PageAnalyser> lanes(std::clamp(threads, 1U, 4U));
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
    under_way.push_back(
        std::async(std::launch::async, analysed, std::ref(lanes[started++ % lanes.size()]), std::move(next)));

    batch.open();
    std::optional<UrlId> last;
    for (const Entry& entry : ready.entries) {
      write_entry(db, entry);
      counts.add_page(entry.source.is_removal ? -1 : 1, entry.page.language, entry.page.lengths);
      written += std::exchange(last, entry.node) != entry.node ? 1 : 0;
    }
    counts.add(ready.vocabulary);
    db.run("DELETE FROM text_backlog WHERE node <= ?", ready.last);
    if (batch.is_ripe()) {
      counts.write(db);
      batch.commit();
    }
    if (on_progress) on_progress(done += ready.nodes, total);
  }
  batch.open();
  counts.write(db);
  batch.commit();
  if (5 * written > text_statistics(db).pages) merge_segments(db);
  return written;
}

}  // namespace ragno
