// The pipeline and the host scheduler, with no socket and no real time.

#include "crawler/pipeline.hpp"

#include <deque>
#include <map>

#include <gmock/gmock.h>

#include "crawler/store/no_peers.hpp"
#include "crawler/triage.hpp"
#include "schema/tally.hpp"
#include "tests/support/files.hpp"

namespace ragno::test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using Lines = std::vector<std::string>;

Response html_response(std::string body) {
  return {200, Headers("Content-Type: text/html\r\n"), std::move(body)};
}

/// A pipeline on a scripted web, with a clock that jumps to the next due time.
class FakeWeb : public testing::Test, private Fetcher, private Parser {
 protected:
  /// Returns the requests for pages, each as "MILLISECONDS URL".
  Lines crawl_from(const Lines& seeds) {
    NoPeers alone(db);
    CrawlStore store(db, options, alone, DecisionLog([this](std::string_view url, std::string_view decision) {
                       decisions.push_back(fmt::format("{} {}", url, decision));
                     }));
    PageBudget budget(options.max_pages, [this] { return count_urls(db, "ok"); });
    HostTable hosts(db, options.politeness, {}, options.max_hosts);
    HostScheduler scheduler(store.frontier, hosts, budget, [this] { return kStart + elapsed_; });
    Renderer no_browser;
    Pipeline pipeline({store, hosts, scheduler, *this, *this, no_browser}, options, progress, [] {});
    for (const std::string& seed : seeds)
      store.crawl_scope.add_seed(store.frontier.offer(seed, {.depth = 0, .importance = 1}),
                                 Url::from_user(seed));

    for (int step = 0; step < 1000; ++step) {
      hosts.evict_idle(scheduler.now());
      scheduler.admit_waiting_hosts();
      pipeline.start_due();
      if (!events_.empty()) {
        elapsed_ += tick;
        for (const auto& event : std::exchange(events_, {})) event();
      } else if (const auto due = scheduler.next_due()) {
        elapsed_ = std::chrono::ceil<Duration>(*due - kStart);
      } else if (!scheduler.has_waiting_hosts()) {
        break;
      }
    }
    deferred_hosts = hosts.deferred().size();
    store.commit();
    return requests_;
  }

  Database db{new_path(".db"), IfMissing::create};
  CrawlOptions options{.politeness = {.delay = 0ms}};
  std::map<std::string, std::deque<Response>> web;  ///< A URL's last response repeats.
  Lines decisions;
  CrawlProgress progress;
  std::size_t deferred_hosts = 0;
  std::size_t max_in_flight = 1000;
  Duration tick{};  ///< How long each request and each parse takes.

 private:
  static constexpr Instant kStart{24h};

  void fetch(Request request, OnResponse done) override {
    const std::string& url = request.url.text();
    Response response{404};
    if (const auto found = web.find(url); found != web.end()) {
      response = found->second.front();
      if (found->second.size() > 1) found->second.pop_front();
      if (!url.ends_with("robots.txt")) requests_.push_back(fmt::format("{} {}", elapsed_.count(), url));
    }
    events_.emplace_back([done, response] { done(response); });
  }
  void submit(ParseRequest request, SharedPageCoder coder, OnParsed done) override {
    events_.emplace_back([done, parsed = parse_body(std::move(request), *coder)] { done(parsed); });
  }
  bool has_room() const override { return events_.size() < max_in_flight; }

  Duration elapsed_{};
  Lines requests_;
  std::vector<std::function<void()>> events_;
};

TEST_F(FakeWeb, EachHostKeepsItsOwnDelay) {
  options.politeness.delay = 1s;
  web = {{"http://a.test/", {html_response("<a href=1>one</a>")}},
         {"http://a.test/1", {html_response("first")}},
         {"http://b.test/robots.txt", {{200, {}, "User-agent: *\nCrawl-delay: 7"}}},
         {"http://b.test/", {html_response("second")}}};
  // Before its first page, a host is asked for robots.txt and for a page that cannot exist.
  EXPECT_THAT(crawl_from({"http://a.test/", "http://b.test/"}),
              ElementsAre("2000 http://a.test/", "3000 http://a.test/1", "14000 http://b.test/"));
  EXPECT_EQ(progress.pages, 3U);
}

TEST_F(FakeWeb, ABusyCrawlerGivesEachHostATurnOfManyPages) {
  constexpr int kPages = HostScheduler::kPagesPerTurn + 8;
  max_in_flight = 1;
  tick = 1ms;
  for (const std::string root : {"http://a.test/", "http://b.test/"}) {
    std::string links;
    for (int page = 1; page < kPages; ++page) {
      links += fmt::format("<a href=p{}></a>", page);
      web[fmt::format("{}p{}", root, page)] = {
          html_response(fmt::format("wa{0}x wb{0}x wc{0}x wd{0}x we{0}x wf{0}x wg{0}x", page))};
    }
    web[root] = {html_response(links)};
  }
  std::string hosts;
  for (const std::string& request : crawl_from({"http://a.test/", "http://b.test/"}))
    hosts += request[request.find(".test") - 1];
  const auto turns = [](std::size_t pages) { return std::string(pages, 'a') + std::string(pages, 'b'); };
  // The first turn also has the request for /sitemap.xml.
  EXPECT_EQ(hosts, turns(HostScheduler::kPagesPerTurn - 1) + turns(9));
}

TEST_F(FakeWeb, RetryAfterIsWaitedOutIfShortAndDefersTheHostIfLong) {
  web = {{"http://a.test/", {{503, Headers("Retry-After: 20\r\n")}, html_response("back")}},
         {"http://b.test/", {{503, Headers("Retry-After: 3600\r\n")}}}};
  EXPECT_THAT(crawl_from({"http://a.test/", "http://b.test/"}),
              ElementsAre("0 http://a.test/", "0 http://b.test/", "20000 http://a.test/"));
  EXPECT_EQ(deferred_hosts, 1U);
  EXPECT_EQ(count_urls(db, "queued"), 1U);
}

TEST_F(FakeWeb, AFailedFetchGivesItsPlaceInThePageBudgetBack) {
  options.max_pages = 3;
  web = {{"http://a.test/", {html_response("<a href=gone></a><a href=1></a><a href=2></a><a href=3></a>")}}};
  for (const std::string name : {"1", "2", "3"})
    web["http://a.test/" + name] = {html_response("page " + name)};
  EXPECT_EQ(crawl_from({"http://a.test/"}).size(), 3U);
  EXPECT_EQ(count_urls(db, "ok"), 3U);
  EXPECT_EQ(count_urls(db, "failed"), 1U);
}

TEST_F(FakeWeb, MoreHostsThanTheTableHoldsAreAllCrawled) {
  options.max_hosts = 2;
  Lines seeds;
  for (char name = 'a'; name < 'h'; ++name)
    web[seeds.emplace_back(fmt::format("http://{}.test/", name))] = {html_response({name})};
  EXPECT_EQ(crawl_from(seeds).size(), seeds.size());
}

TEST_F(FakeWeb, EveryDecisionIsLoggedWithItsReason) {
  web = {{"http://a.test/robots.txt", {{200, {}, "User-agent: *\nDisallow: /private"}}},
         {"http://a.test/",
          {{500}, html_response("<a href=private></a><a href=gone></a><a href=//b.test></a>")}}};
  crawl_from({"http://a.test/"});
  for (const char* line : {"http://a.test/ queued at depth 0", "http://a.test/ retried in",
                           "http://a.test/ ok", "http://a.test/private skipped: robots.txt",
                           "http://a.test/gone failed: HTTP 404", "http://b.test/ skipped: out of scope"}) {
    EXPECT_THAT(decisions, Contains(HasSubstr(line)));
  }
}

TEST(Triage, ChoosesTheNextStep) {
  const FetchTask fresh{UrlId{1}, Url::from_user("http://a.test/p")};
  FetchTask stored = fresh;
  stored.stored = FetchTask::StoredVersion();
  const auto step = [](const FetchTask& task, Response response, int retries = 0) {
    return triage(task, response, retries);
  };
  const Response cut_short{200, {}, "<p>half", Problem(reason::kIncomplete)};

  EXPECT_EQ(step(fresh, html_response("whole")), NextStep::parse);
  EXPECT_EQ(step(fresh, {404}, 3), NextStep::record);
  EXPECT_EQ(step(fresh, {503}, 1), NextStep::retry);
  EXPECT_EQ(step(fresh, {503}), NextStep::keep_stored);
  EXPECT_EQ(step(fresh, cut_short), NextStep::parse);
  EXPECT_EQ(step(stored, cut_short), NextStep::keep_stored);
  EXPECT_EQ(step(stored, {200, {}, "<p>all</html>", Problem(reason::kIncomplete)}, 3), NextStep::parse);
  EXPECT_EQ(step(fresh, {302, Headers("Location: /p;jsessionid=0123456789ABCDEF\r\n")}),
            NextStep::follow_session);
  EXPECT_EQ(step(fresh, {302, Headers("Location: /other\r\n")}), NextStep::record);
}

}  // namespace
}  // namespace ragno::test
