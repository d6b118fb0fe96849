#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/requests.hpp"
#include "reports/page_facts.hpp"
#include "reports/status.hpp"
#include "reports/top_pages.hpp"
#include "search/searcher.hpp"

namespace ragno {

struct ServiceOptions {
  std::string db;
  std::vector<std::string> synonyms;  ///< See `Thesaurus` for these files.
  unsigned threads = 2;               ///< The threads for an upgrade of the index.
  /// The longest that a search, or a wait for another writer, may take. With a limit, an LSI space that is
  /// out of date is used as it is.
  std::optional<Duration> time_limit;
  std::size_t max_results = std::numeric_limits<std::size_t>::max();
  std::size_t max_offset = std::numeric_limits<std::size_t>::max();
  /// If set, the service has no database, and searches through the engine that this makes.
  std::function<std::unique_ptr<Engine>()> make_remote_engine;
  /// It is called with a message before a request starts slow work.
  std::function<void(std::string_view)> on_slow_work = [](std::string_view /*note*/) {};
};

struct TopPages {
  RankRun run;
  std::vector<RankedPage> pages;
};

/// Answers the requests of the command line, the server, MCP and the SQLite extension. Searching itself never
/// writes, so the service first builds what a request needs: an index that this version can read, the LSI
/// space, or a profile's ranks. It opens the database when it is first needed. It is not thread-safe.
///
/// Requests throw InputError if they are wrong, NoCrawl if there is no database, and NotReady if a stage has
/// yet to run.
class Service {
 public:
  explicit Service(ServiceOptions options) : options_(std::move(options)) {}

  SearchAnswer search(const SearchRequest& request);
  std::vector<std::string> suggest(const SuggestRequest& request);
  /// Returns std::nullopt if the crawl has never seen the URL, which may be given as a person types it.
  std::optional<PageFacts> page(std::string_view url);
  SiteReport report(const ReportRequest& request) {
    return make_report(db(), report_named(request.name), request.limits);
  }
  /// Returns std::nullopt if the measure has not been computed.
  std::optional<TopPages> top(const TopRequest& request);
  Status status() { return read_status(db()); }

  /// Whether it has a database of its own. If not, it offers only `search` and `suggest`.
  bool is_local() const { return !options_.make_remote_engine; }
  bool has_crawl();
  bool has_index();

  /// Whether the first crawl is still running.
  bool is_first_crawl_running();
  /// Whether a search can use the order without building anything first.
  bool offers(Order order);

  /// Closes a read-only database that another process has written since it was opened, so that the next
  /// request sees the change. Returns whether it did, in which case references from `db` and `searcher` are
  /// invalid.
  bool close_if_stale();

  Database& db();
  Searcher& searcher();

 private:
  Engine& engine();
  void check_limits(const SearchOptions& options) const;
  void prepare(const SearchRequest& request);

  ServiceOptions options_;
  std::optional<Database> db_;
  std::optional<Searcher> searcher_;
  std::unique_ptr<Engine> remote_engine_;
};

}  // namespace ragno
