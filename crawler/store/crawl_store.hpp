#pragma once

#include "crawler/decision_log.hpp"
#include "crawler/frontier/crawl_scope.hpp"
#include "crawler/frontier/frontier.hpp"
#include "crawler/frontier/peers.hpp"
#include "crawler/options.hpp"
#include "crawler/store/recorder.hpp"
#include "schema/batch.hpp"

namespace ragno {

/// All that writes a crawl into its database, under one batch of writes. Each job that fetches, imports or
/// parses pages has one. It starts with the batch open.
class CrawlStore {
 public:
  CrawlStore(Database& database, const CrawlOptions& options, Peers& other_crawlers,
             DecisionLog decisions = DecisionLog())
      : db(database),
        peers(other_crawlers),
        log(std::move(decisions)),
        batch(db, Batch::kDefaultInterval, kMaxBatchInterval),
        crawl_scope(db, options.scope, options.allow_private),
        frontier(db, crawl_scope.scope(), peers, log),
        recorder(db, crawl_scope, frontier, options, log) {}
  CrawlStore(const CrawlStore&) = delete;
  CrawlStore& operator=(const CrawlStore&) = delete;
  ~CrawlStore() = default;

  /// Commits the batch. `batch.open()` must be called before the next write.
  void commit() {
    crawl_scope.save();
    peers.before_commit();
    batch.commit();
    peers.after_commit();
  }

  Database& db;
  Peers& peers;
  DecisionLog log;
  Batch batch;
  CrawlScope crawl_scope;
  Frontier frontier;
  Recorder recorder;

 private:
  static constexpr Duration kMaxBatchInterval{4000};
};

}  // namespace ragno
