#pragma once

#include <array>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <unordered_map>
#include <vector>

#include "base/error.hpp"
#include "base/time.hpp"
#include "indexer/similarity/topics.hpp"
#include "indexer/text/passage.hpp"
#include "ranker/store/score_table.hpp"
#include "schema/ids.hpp"
#include "search/query/plan.hpp"

namespace ragno {

/// A search that ran past its time limit.
class SearchTimeout : public Error {
 public:
  using Error::Error;
};

/// The data that scoring needs for one page.
struct PageInfo {
  bool is_indexed = false;
  bool is_text_spam = false;
  bool is_in_farm = false;
  bool is_loaded = false;
  /// The page's position by PageRank, from 1. It breaks ties, since ids differ from crawl to crawl.
  std::uint32_t position = 0;
  double pagerank = 0;
  float normalised_rank = 0;
  float norm = 0;
  PerField<float> field_weight{};  ///< The BM25F weight of one occurrence in each field.
  UrlId duplicate_group{};         ///< The page's group of near-duplicates, or zero if it has none.

  static constexpr std::uint32_t kUnranked = ~std::uint32_t{0};
};

/// A read-only view of one version of the index and the ranks. It loads data on demand and caches it. It is
/// not thread-safe, and must be used within a `Snapshot` in which `is_current` is true.
class IndexReader {
 public:
  /// If `global_stats` is given, pages are scored by its statistics and not by this database's.
  IndexReader(Database& db, const std::vector<std::string>& thesaurus_files,
              const GlobalTermStats* global_stats = nullptr);
  IndexReader(const IndexReader&) = delete;
  IndexReader& operator=(const IndexReader&) = delete;
  ~IndexReader() = default;

  bool is_current() const;
  /// Returns whether the reader scores by these statistics or, for null, by its own.
  bool uses_statistics(const GlobalTermStats* global_stats) const;

  /// Sets the global counts. A lookup that is among them is answered from them, and not from the database.
  void set_global_counts(std::map<Lookup, DocFreqs> counts);
  /// Returns the global counts for a lookup, or null if there are none.
  const DocFreqs* global_counts(const Lookup& lookup) const;

  // These describe the local database, even if scoring uses global statistics.
  std::size_t local_pages() const { return local_pages_; }
  UrlId last_node() const { return last_node_; }
  std::size_t local_doc_freq(const Terms& terms) const;
  std::size_t impact_tier_size(const std::string& term, int tier);

  Database& db() const { return db_; }
  const TextStatistics& statistics() const { return statistics_; }
  const std::vector<Topic>& topics() const { return topics_; }
  Dictionary& dictionary() { return dictionary_; }
  const Thesaurus& thesaurus() const { return thesaurus_; }
  Plan plan(const Query& query) { return make_plan(query, dictionary_, thesaurus_, statistics_.pages); }

  /// The reference is valid for the lifetime of the reader.
  const PageInfo& page(UrlId node);

  /// What is stored of a page beside its postings. It is empty for a page that an older version has indexed.
  struct Layout {
    std::vector<Passage> passages;
    std::uint32_t body_length = 0;
    const std::string* language = nullptr;
    const std::string* type = nullptr;
    const std::string* folder = nullptr;
  };
  /// The reference is valid until the next call.
  const Layout& layout(UrlId node);
  /// Returns how many levels of folders all pages share, as when the whole site is under "/docs/".
  std::size_t shared_folder_levels();
  /// Maps a PageRank to a scale from 0 to 1, on which the average page has 0.5.
  float normalise_rank(double rank) const;

  /// Returns the pages' stored LSI vectors.
  const std::vector<std::pair<UrlId, std::vector<float>>>& lsi_vectors();

  void set_time_limit(std::optional<Duration> limit);
  /// Throws SearchTimeout once the time limit has passed. Without a limit, throws Interrupted if the process
  /// has been asked to stop.
  void check_time() const;

 private:
  using Version = std::tuple<std::int64_t, std::int64_t, std::int64_t, std::int64_t>;
  struct PageInfoBlock {
    static constexpr std::size_t kPages = 60;  // Two blocks share a row of scores.
    std::array<PageInfo, kPages> pages;
    int misses = 0;
  };

  static Version version_of(Database& db);
  void load(UrlId first, std::span<PageInfo> pages);

  Database& db_;
  Version version_;
  RunId run_;
  bool is_shard_;
  std::map<Lookup, DocFreqs> global_counts_;
  TextStatistics statistics_;
  std::size_t local_pages_;
  UrlId last_node_;
  double nodes_;
  std::vector<Topic> topics_;
  Dictionary dictionary_;
  Thesaurus thesaurus_;
  StringMap<std::size_t> tier_sizes_;
  std::vector<std::unique_ptr<PageInfoBlock>> blocks_;
  std::unordered_map<UrlId, Layout> layouts_;
  std::set<std::string, std::less<>> filter_values_;
  std::vector<std::pair<UrlId, std::vector<float>>> lsi_vectors_;
  std::optional<std::size_t> shared_folder_levels_;
  std::optional<Duration> time_limit_;
  Instant started_;
};

}  // namespace ragno
