#include "search/profile/profile.hpp"

#include "base/error.hpp"
#include "base/hash.hpp"
#include "base/utf8.hpp"
#include "ranker/store/crawl_graph.hpp"
#include "schema/packed.hpp"
#include "schema/transaction.hpp"
#include "search/thesaurus/thesaurus_files.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMaxProfileNameBytes = 100;
/// A profile keeps this many of its latest queries, and as many of its latest choices.
constexpr std::size_t kMaxLogEntries = 10'000;
constexpr double kChoiceWeight = 0.25;

/// Makes SQLite overwrite deleted content for as long as this object exists.
class ScopedSecureDelete {
 public:
  explicit ScopedSecureDelete(Database& db) : db_(db) { db_.execute("PRAGMA secure_delete = ON"); }
  ScopedSecureDelete(const ScopedSecureDelete&) = delete;
  ScopedSecureDelete& operator=(const ScopedSecureDelete&) = delete;
  ~ScopedSecureDelete() { db_.try_to_execute("PRAGMA secure_delete = OFF"); }

 private:
  Database& db_;
};

/// Moving a row also leaves a copy behind, so every write to a profile uses secure deletion.
void write_securely(Database& db, auto change) {
  const ScopedSecureDelete secure_delete(db);
  WriteTransaction transaction(db);
  change();
  transaction.commit();
}

/// `targets` are node ids with their weights. Returns an empty vector if none of them is in the graph.
std::vector<float> personalised_pagerank(Database& db,
                                         const std::vector<std::pair<std::size_t, double>>& targets) {
  CrawlGraph crawl = CrawlGraph::load(db);
  Scores teleport(crawl.ids.size());
  for (const auto& [id, weight] : targets) {
    if (id < crawl.node_of.size() && crawl.node_of[id] != CrawlGraph::kNoNode)
      teleport[crawl.node_of[id]] = weight;
  }
  if (!normalise(teleport)) return {};
  const Scores scores =
      compute(Measure::trustrank, {std::move(crawl.named.graph)}, teleport, {.tolerance = 1e-7}).scores;
  std::vector<float> ranks(crawl.node_of.size());
  for (Node node = 0; node < scores.size(); ++node)
    ranks[static_cast<std::size_t>(crawl.ids[node])] = static_cast<float>(scores[node]);
  return ranks;
}

}  // namespace

Profile::Profile(Database& db, std::string name) : db_(db), name_(std::move(name)) {
  if (name_.empty() || name_.size() > kMaxProfileNameBytes || one_line(name_) != name_)
    throw InputError("a profile's name is one line of 1 to {} bytes", kMaxProfileNameBytes);
}

std::vector<std::string> Profile::names_in(Database& db) {
  return db.list<std::string>(
      "SELECT profile FROM profile_query UNION SELECT profile FROM profile_choice UNION SELECT profile FROM "
      "bookmark");
}

void Profile::log_query(std::string_view query) {
  write_securely(db_, [&] {
    db_.run("INSERT INTO profile_query VALUES (?, ?, ?)", name_, now(), one_line(query));
    db_.run(
        "DELETE FROM profile_query WHERE rowid IN (SELECT rowid FROM profile_query WHERE profile = ? ORDER "
        "BY rowid DESC LIMIT -1 OFFSET ?)",
        name_, kMaxLogEntries);
  });
}

void Profile::log_choice(const Url& url, std::string_view query) {
  write_securely(db_, [&] {
    db_.run("INSERT INTO profile_choice VALUES (?, ?, ?, ?)", name_, now(), one_line(query),
            url.bare().text());
    db_.run(
        "DELETE FROM profile_choice WHERE rowid IN (SELECT rowid FROM profile_choice WHERE profile = ? ORDER "
        "BY rowid DESC LIMIT -1 OFFSET ?)",
        name_, kMaxLogEntries);
  });
}

std::size_t Profile::add_bookmarks(const std::vector<Bookmark>& bookmarks) {
  std::size_t crawled = 0;
  write_securely(db_, [&] {
    for (const auto& [url, title] : bookmarks) {
      db_.run(
          "REPLACE INTO bookmark VALUES (?1, ?2, coalesce(nullif(?3, ''), (SELECT title FROM pages WHERE url "
          "= ?2), ''))",
          name_, url, one_line(title));
      crawled += db_.count("SELECT count(*) FROM pages WHERE url = ? AND state IN ('ok', 'merged')", url);
    }
  });
  return crawled;
}

bool Profile::remove_bookmark(const Url& url) {
  bool existed = false;
  write_securely(db_, [&] {
    existed = db_.run("DELETE FROM bookmark WHERE profile = ? AND url = ?", name_, url.bare().text()) > 0;
  });
  return existed;
}

Profile::Record Profile::record() const {
  const Snapshot snapshot(db_);
  Record record;
  for (auto row : db_.rows<std::string, std::size_t, Timestamp>(
           "SELECT query, count(*), max(at) FROM profile_query WHERE profile = ? GROUP BY query ORDER BY "
           "max(rowid) DESC",
           name_))
    record.queries.push_back(std::make_from_tuple<Record::LoggedQuery>(std::move(row)));
  for (auto row : db_.rows<std::string, std::string, Timestamp>(
           "SELECT url, query, at FROM profile_choice WHERE profile = ? ORDER BY rowid DESC", name_))
    record.choices.push_back(std::make_from_tuple<Record::LoggedChoice>(std::move(row)));
  for (auto row : db_.rows<std::string, std::string>(
           "SELECT url, title FROM bookmark WHERE profile = ? ORDER BY url", name_))
    record.bookmarks.push_back(std::make_from_tuple<Bookmark>(std::move(row)));
  return record;
}

bool Profile::erase() {
  std::int64_t rows = 0;
  write_securely(db_, [&] {
    for (const std::string table : {"profile_query", "profile_choice", "bookmark", "profile_rank"})
      rows += db_.run("DELETE FROM " + table + " WHERE profile = ?", name_);
  });
  truncate_wal(db_);
  return rows > 0;
}

std::vector<float> Profile::ranks() const {
  return unpacked<float>(
      db_.value<std::string>("SELECT ranks FROM profile_rank WHERE profile = ?", name_).value_or(""));
}

void Profile::update_ranks() {
  std::vector<std::pair<std::size_t, double>> targets;
  auto input_hash = db_.get_meta<std::uint64_t>("graph_version").value_or(0);
  for (const auto [node, weight] : db_.rows<std::size_t, double>(
           R"(SELECT node.id, min(sum(weight), 1)
              FROM (SELECT url AS text, 1 AS weight FROM bookmark WHERE profile = ?1 UNION ALL SELECT url, ?2 FROM profile_choice WHERE profile = ?1)
              JOIN url USING (text) LEFT JOIN merged_url ON merged_url.url = url.id
              JOIN node ON node.id = coalesce(merged_url.node, url.id) GROUP BY 1 ORDER BY 1)",
           name_, kChoiceWeight)) {
    targets.emplace_back(node, weight);
    input_hash =
        hash_combine(hash_combine(input_hash, node), static_cast<std::uint64_t>(weight / kChoiceWeight));
  }
  const auto stored_hash =
      db_.value<std::uint64_t>("SELECT basis FROM profile_rank WHERE profile = ?", name_);
  if (stored_hash == input_hash || (targets.empty() && !stored_hash)) return;
  const std::vector<float> ranks = personalised_pagerank(db_, targets);
  write_securely(
      db_, [&] { db_.run("REPLACE INTO profile_rank VALUES (?, ?, ?)", name_, input_hash, packed(ranks)); });
}

std::vector<std::string> Profile::completions(std::string_view typed, std::size_t limit) const {
  const std::string prefix = thesaurus_key(typed);
  std::vector<std::string> found;
  for (
      auto [text] : db_.rows<std::string>(
          R"(SELECT text FROM (SELECT query AS text, count(*) AS times FROM profile_query WHERE profile = ?1 GROUP BY query
                                UNION ALL SELECT title, 0 FROM bookmark WHERE profile = ?1 AND title != '') ORDER BY times DESC, text)",
          name_)) {
    if (found.size() == limit) break;
    if (thesaurus_key(text).starts_with(prefix)) found.push_back(std::move(text));
  }
  return found;
}

}  // namespace ragno
