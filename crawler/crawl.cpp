// One thread runs the crawl, with the network and the database, and only parsing and rendering happen
// elsewhere. A URL goes from the frontier through the host scheduler, the fetcher and the parser to the
// recorder, which offers its links to the frontier.

#include "crawler/crawl.hpp"

#include <memory>

#include "base/interrupt.hpp"
#include "base/url_normalisation.hpp"
#include "crawler/extract/worker_pool.hpp"
#include "crawler/fetch/curl_fetcher.hpp"
#include "crawler/fetch/folder_fetcher.hpp"
#include "crawler/frontier/folders.hpp"
#include "crawler/frontier/polite_fetcher.hpp"
#include "crawler/frontier/seeds.hpp"
#include "crawler/pipeline.hpp"
#include "crawler/render/browser_renderer.hpp"
#include "crawler/store/loss_guard.hpp"
#include "crawler/store/no_peers.hpp"
#include "schema/tally.hpp"
#include "schema/url_state.hpp"
#include "schema/wal_checkpointer.hpp"

namespace ragno {
namespace {

/// Runs the pipeline on an event loop, commits its work, and decides when the crawl ends.
class Crawler {
 public:
  Crawler(Database& db, const CrawlOptions& options, const CrawlObserver& observer, Peers& peers)
      : options_(options),
        observer_(observer),
        folders_(remembered_folders(db)),
        store_(db, options, peers, DecisionLog(observer.on_decision)),
        budget_(options.max_pages, [&db] { return count_urls(db, state::kOk); }),
        hosts_(db, options.politeness, trusts_preflights_from(db, options), options.max_hosts, folders_),
        scheduler_(store_.frontier, hosts_, budget_),
        network_(loop_, options.fetch, store_.crawl_scope.guard(),
                 options.seeds.empty() ? remembered_seeds(db) : options.seeds),
        workers_(loop_, options.workers),
        renderer_(make_renderer(loop_, polite_fetcher_, store_.crawl_scope, db, options)),
        pipeline_({store_, hosts_, scheduler_, fetcher_, workers_, *renderer_}, options, result_.progress,
                  [this] { advance(); }) {}

  CrawlResult run() {
    begin();
    ticker_.set(Duration(0));
    do {
      alarm_.set(Duration(0));
      if (!is_stopped()) loop_.run();
      store_.batch.open();
    } while (!is_stopped() && (guard_.resolve() || store_.peers.await_more_work()));
    guard_.finish(!is_stopped());
    result_.held_losses = guard_.losses();
    result_.why_unrendered = renderer_->obstacle();

    if (!is_stopped() && store_.frontier.size() > 0 && budget_.is_spent())
      result_.stop_reason = StopReason::page_limit;
    for (const Host* host : hosts_.deferred())
      result_.waiting_hosts.push_back({host->root.origin(), host->wait_reason.text()});
    for (const std::string& origin : guard_.undecided())
      result_.waiting_hosts.push_back({origin,
                                       "most of the pages that were revisited would be lost, and the crawl "
                                       "ended before it could tell why"});
    store_.commit();
    update_progress();
    return std::move(result_);
  }

 private:
  /// Someone whose crawl came to nothing has probably just mended the robots.txt, so it is fetched again.
  static Timestamp trusts_preflights_from(Database& db, const CrawlOptions& options) {
    return options.revisit.refresh_all || count_urls(db, state::kOk) == 0 ? now() : Timestamp();
  }

  void begin() {
    store_.peers.enrol();
    store_.frontier.resume();
    for (const SiteFolder& folder : folders_) make_folder_due(store_.db, folder);
    make_unrendered_pages_due(store_.db, *renderer_);
    for (const Url& given : options_.seeds) {
      const Url seed = renderer_->is_available() ? routed_url(given) : normalised_url(given);
      const UrlId id = store_.frontier.offer(seed.text(), {.depth = 0, .importance = FrontierInfo::kSeed});
      store_.crawl_scope.add_seed(id, seed);
    }
    for (const SiteFolder& folder : folders_) store_.recorder.offer_sitemap(folder.listing(), {});
    scheduler_.admit_waiting_hosts();  // The seeds' hosts have been admitted first.
    store_.peers.begin(
        {store_, {.refresh = options_.revisit.refresh_all}, [this] { return report_progress(); }});
    reparse_outdated_pages(store_, loop_, workers_, observer_.on_reparse);
  }

  bool is_stopped() const { return result_.stop_reason != StopReason::nothing_left; }

  void update_progress() {
    result_.progress.queued = store_.frontier.size();
    result_.progress.seconds = clock_.seconds();
  }

  /// Returns false if the crawl is to stop.
  bool report_progress() {
    update_progress();
    result_.progress.waiting_for = store_.peers.waiting_for();
    if (observer_.on_progress) observer_.on_progress(result_.progress);
    if (options_.max_time && std::chrono::duration<double>(clock_.seconds()) >= *options_.max_time)
      result_.stop_reason = StopReason::time_limit;
    if (interrupt_requested()) result_.stop_reason = StopReason::interrupted;
    return !is_stopped();
  }

  void tick() {
    ticker_.set(Duration(100));
    if (scheduler_.has_waiting_hosts()) {
      hosts_.evict_idle(scheduler_.now());
      scheduler_.admit_waiting_hosts();
    }
    store_.peers.poll();
    alarm_.set(Duration(0));
    if (store_.batch.is_due()) store_.commit();
    if (!report_progress()) loop_.stop();
  }

  /// Starts what is due, and sets the alarm for the next host. Every event ends here.
  void advance() {
    pipeline_.start_due();
    if (const auto due = scheduler_.next_due()) {
      alarm_.set(pipeline_.has_room() ? *due : scheduler_.now() + Duration(10));
    } else if (pipeline_.is_idle() && !scheduler_.has_waiting_hosts()) {
      loop_.stop();
    }
  }

  const CrawlOptions& options_;
  const CrawlObserver& observer_;
  Stopwatch clock_;
  CrawlResult result_;
  std::vector<SiteFolder> folders_;

  CrawlStore store_;
  LossGuard guard_{store_};
  PageBudget budget_;
  HostTable hosts_;
  HostScheduler scheduler_;

  EventLoop loop_;
  Timer ticker_{loop_, [this] { tick(); }};
  Timer alarm_{loop_, [this] { advance(); }};
  CurlFetcher network_;
  FolderFetcher fetcher_{loop_, folders_, network_};
  PoliteFetcher polite_fetcher_{loop_, store_, hosts_, scheduler_, [this] { alarm_.set(Duration(0)); }};
  WorkerPool workers_;
  std::unique_ptr<Renderer> renderer_;
  Pipeline pipeline_;
};

}  // namespace

CrawlResult crawl(Database& db, const CrawlOptions& options, const CrawlObserver& observer, Peers& peers) {
  if (options.seeds.empty() && remembered_seeds(db).empty())
    throw InputError("{} has no seed yet. Name one, as in `ragno crawl https://example.org/`", db.path());
  const LargeCache cache(db);
  BackgroundCheckpointer checkpointer(db);
  CrawlOptions own = options;
  // The pages that turning rendering off empties are lost by the user's own choice.
  own.accept_loss = own.accept_loss || stops_rendering(db, options.render);
  return Crawler(db, own, observer, peers).run();
}

CrawlResult crawl(Database& db, const CrawlOptions& options, const CrawlObserver& observer) {
  NoPeers alone(db);
  return crawl(db, options, observer, alone);
}

}  // namespace ragno
