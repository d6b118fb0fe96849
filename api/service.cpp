#include "api/service.hpp"

#include "base/expects.hpp"
#include "indexer/index.hpp"
#include "indexer/similarity/lsi.hpp"
#include "indexer/vectors/vector_store.hpp"
#include "ranker/store/rank_runs.hpp"
#include "schema/file_lock.hpp"
#include "schema/not_ready.hpp"
#include "schema/read_only.hpp"
#include "schema/transaction.hpp"
#include "search/profile/profile.hpp"
#include "search/rank/retriever.hpp"

namespace ragno {

Database& Service::db() {
  expects(is_local());
  if (db_) return *db_;
  Database opened(options_.db);
  if (text_index_needs_upgrade(opened)) {
    const auto upgrade = [&](Database& writable) {
      options_.on_slow_work(opened.is_read_only()
                                ? "Upgrading a temporary copy of the index, since the database is read-only"
                                : "Upgrading the index, once, for this version of Ragno");
      upgrade_text_index(writable, {.threads = options_.threads});
    };
    opened.is_read_only() ? opened.use_upgraded_copy(text_index_needs_upgrade, upgrade) : upgrade(opened);
  }
  if (options_.time_limit) opened.write_timeout = *options_.time_limit;
  return db_.emplace(std::move(opened));
}

bool Service::close_if_stale() {
  if (!db_ || !db_->is_stale()) return false;
  searcher_.reset();
  db_.reset();
  return true;
}

bool Service::has_crawl() {
  if (!is_local()) return false;
  try {
    db();
    return true;
  } catch (const NoCrawl&) {
    return false;
  }
}

bool Service::has_index() { return has_crawl() && ragno::has_index(db()); }

bool Service::is_first_crawl_running() {
  return has_crawl() && !has_final_ranks(db()) && FileLock::is_held(options_.db, "crawl");
}

Searcher& Service::searcher() {
  if (searcher_) return *searcher_;
  if (!has_index() && is_first_crawl_running()) {
    throw NotReady("the first crawl is still running. Try again in a moment",
                   "the crawl of {} is still running, and nothing is indexed yet. With --serve or "
                   "--checkpoints, a crawl can be searched as it runs",
                   db().path());
  }
  return searcher_.emplace(db(), options_.synonyms);
}

Engine& Service::engine() {
  if (is_local()) return searcher();
  if (!remote_engine_) remote_engine_ = options_.make_remote_engine();
  return *remote_engine_;
}

bool Service::offers(Order order) {
  const Retriever::Needs needs = retriever_for(order).needs();
  if (!is_local()) return !needs.one_database;
  return (!needs.lsi_space || has_lsi(db())) && (!needs.embeddings || vectors_version(db()));
}

void Service::check_limits(const SearchOptions& options) const {
  if (options.limit > options_.max_results)
    throw InputError("limit must be a whole number from 1 to the limit of {}", options_.max_results);
  if (options.offset > options_.max_offset)
    throw InputError("offset must be a whole number from 0 to the limit of {}", options_.max_offset);
}

void Service::prepare(const SearchRequest& request) {
  const SearchOptions& options = request.options;
  const bool lacks_lsi = retriever_for(options.order).needs().lsi_space &&
                         !(options_.time_limit || db().is_read_only() ? has_lsi(db()) : lsi_is_current(db()));
  if (lacks_lsi) {
    if (!request.may_build)
      throw InputError("this order is not offered here. The owner can turn it on with `ragno index --lsi`");
    if (db().is_read_only()) throw ReadOnlyDatabase(db().path());
    options_.on_slow_work("Building the LSI space. `ragno index` keeps it current from now on");
    build_lsi(db());
  }
  // A read-only database keeps the profile's ranks as they were last stored.
  if (!options.profile.empty() && !db().is_read_only()) Profile(db(), options.profile).update_ranks();
}

SearchAnswer Service::search(const SearchRequest& request) {
  check_limits(request.options);
  Engine& chosen = engine();
  if (is_local()) prepare(request);
  SearchOptions options = request.options;
  if (!options.time_limit) options.time_limit = options_.time_limit;
  SearchAnswer answer = chosen.search(request.query, options);
  if (is_first_crawl_running()) {
    answer.is_partial = answer.is_crawling = true;
    answer.warnings.emplace_back("The first crawl is still running, so more results may come");
  }
  if (!request.logs_query || options.profile.empty() || db().is_read_only()) return answer;
  try {
    Profile(db(), options.profile).log_query(request.query);
  } catch (const WriteTimeout&) {  // NOLINT(bugprone-empty-catch)
    // The answer matters more than logging the query.
  }
  return answer;
}

std::vector<std::string> Service::suggest(const SuggestRequest& request) {
  return engine().complete(request.typed, {request.limit, request.profile, options_.time_limit});
}

std::optional<PageFacts> Service::page(std::string_view url) {
  constexpr std::size_t kRelatedPages = 5;
  auto page = find_page(db(), url);
  if (page && has_index())
    page->related = searcher().related_pages(page->merged_into.value_or(page->url), kRelatedPages);
  return page;
}

std::optional<TopPages> Service::top(const TopRequest& request) {
  const Snapshot snapshot(db());
  const auto runs = latest_runs(db(), request.measure, 1);
  if (runs.empty()) return std::nullopt;
  return TopPages{runs[0], top_pages(db(), runs[0], request.limit, request.min_score)};
}

}  // namespace ragno
