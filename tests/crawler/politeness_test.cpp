// Measured times are compared only with lower bounds. The test of the bandwidth cap also has a timeout.

#include <condition_variable>
#include <deque>

#include <fmt/format.h>

#include "tests/support/network_namespace.hpp"
#include "tests/support/program.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

using namespace std::chrono_literals;

/// Adds a home page with links to `count` other pages.
void add_pages(MockSite& site, int count, const MockSite::Handler& handler) {
  Strings paths;
  for (int i = 0; i < count; ++i) site.on(paths.emplace_back(fmt::format("/{}", i)), handler);
  site.set("/", page(site.url() + links(paths)));
}

std::string ordinary(const Hit& hit) { return page(hit.path + std::string(hit.headers.get("Host"))); }

SteadyClock::duration span_of(const std::vector<Hit>& hits) { return hits.back().time - hits.front().time; }

TEST(Politeness, CrawlDelayOverridesAZeroDelay) {
  MockSite site({{"/robots.txt", plain("User-agent: *\nCrawl-delay: 0.2")}});
  add_pages(site, 2, ordinary);
  TestCrawl crawl(site);
  crawl.options.politeness.delay = 0ms;
  crawl.run();
  const auto hits = site.hits();
  ASSERT_EQ(hits.size(), 6U);
  for (std::size_t i = 1; i < hits.size(); ++i)
    EXPECT_GE(hits[i].time - hits[i - 1].time, 200ms) << hits[i].path;
}

TEST(Politeness, TheDelayAndThePerHostLimitAreObeyed) {
  MockSite site;
  add_pages(site, 12, [](const Hit& hit) {
    std::this_thread::sleep_for(200ms);
    return ordinary(hit);
  });
  TestCrawl crawl(site);
  crawl.options.politeness = {.delay = 20ms, .per_host = 3};
  EXPECT_EQ(crawl.run().nodes().size(), 13U);
  EXPECT_LE(site.max_in_flight(), 3);
  EXPECT_GE(span_of(site.hits()), 14 * 20ms);
}

TEST(Politeness, EvictedHostsKeepTheirDelaysAndFinish) {
  std::deque<MockSite> sites(5);
  // The links go twice round a ring of hosts, so each host runs out of work and is then needed again.
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const MockSite& next = sites[(i + 1) % sites.size()];
    sites[i].set("/", page(sites[i].url() + links({next.url(i + 1 == sites.size() ? "/again" : "/")})));
    sites[i].set("/again",
                 page(sites[i].url("/again") + links({next.url("/again"), sites[0].url("/again")})));
  }
  sites[0].set("/robots.txt", plain("User-agent: *\nCrawl-delay: 0.9"));
  TestCrawl crawl(sites[0]);
  crawl.options.scope.kind = ScopeKind::any;
  crawl.options.max_hosts = 1;
  EXPECT_EQ(crawl.run().nodes().size(), 10U);
  const auto hits = sites[0].hits();
  for (std::size_t i = 1; i < hits.size(); ++i)
    EXPECT_GE(hits[i].time - hits[i - 1].time, 900ms) << hits[i].path;
  for (const MockSite& site : sites) EXPECT_EQ(site.hits("/robots.txt").size(), 1U);
}

TEST(Politeness, HundredsOfRequestsCanBeInFlight) {
  std::mutex mutex;
  std::condition_variable all_arrived;
  int arrived = 0;
  MockSite site;
  add_pages(site, 300, [&](const Hit& hit) {
    std::unique_lock lock(mutex);
    if (++arrived == 300) all_arrived.notify_all();
    all_arrived.wait_for(lock, 20s, [&] { return arrived >= 300; });
    return ordinary(hit);
  });
  TestCrawl crawl(site);
  crawl.options.politeness.per_host = 400;
  EXPECT_EQ(crawl.run().nodes().size(), 301U);
  EXPECT_GE(site.max_in_flight(), 300);
}

TEST(Politeness, AShortRetryAfterIsWaitedOut) {
  MockSite site;
  add_pages(site, 1, [&](const Hit& hit) {
    return site.hits("/0").size() == 1 ? status(429, "Retry-After: 1") : ordinary(hit);
  });
  TestCrawl crawl(site);
  crawl.options.retries = 1;
  EXPECT_EQ(crawl.run().outcome_of("/0"), "ok");
  EXPECT_GE(span_of(site.hits("/0")), 1s);
}

TEST(Politeness, ALongRetryAfterOutlastsTheCrawl) {
  MockSite site;
  add_pages(site, 1, [](const Hit&) { return status(503, "Retry-After: 3600"); });
  TestCrawl crawl(site);
  crawl.options.retries = 3;
  EXPECT_EQ(crawl.run().outcome_of("/0"), "queued");
  const std::size_t requests = site.hits().size();
  crawl.refresh();
  EXPECT_EQ(site.hits().size(), requests);
  ASSERT_EQ(crawl.result.waiting_hosts.size(), 1U);
  EXPECT_THAT(crawl.result.waiting_hosts[0].why, HasSubstr("asked for a pause"));
}

TEST(Politeness, ASlowOrDeadHostDoesNotBlockOthers) {
  MockSite quick;
  add_pages(quick, 100, ordinary);
  MockSite slow;
  slow.on("/", [&](const Hit&) {
    for (int i = 0; i < 2000 && quick.hits().size() < 103; ++i) std::this_thread::sleep_for(10ms);
    return quick.hits().size() < 103 ? status(500) : page("at last");
  });
  const std::string dead = dead_url();
  TestCrawl crawl(slow);
  crawl.options.seeds.insert(crawl.options.seeds.end(), {Url::from_user(dead), Url::from_user(quick.url())});
  EXPECT_EQ(crawl.run().nodes().size(), 102U);
  EXPECT_EQ(crawl.outcome_of(dead), "failed: cannot connect: Connection refused");
}

TEST(Politeness, TheBandwidthCapIsObeyedAndCausesNoTimeout) {
  MockSite site;
  add_pages(site, 6, [](const Hit& hit) { return page(hit.path + std::string(250'000, ' ')); });
  TestCrawl crawl(site);
  crawl.options.fetch.max_rate = 500'000;
  crawl.options.politeness.per_host = 2;
  crawl.options.fetch.timeout = 2s;
  EXPECT_EQ(crawl.run().nodes().size(), 7U);
  EXPECT_GE(crawl.result.progress.seconds, 1.8) << "1.5 MB, less the last read of each connection";
}

TEST(Politeness, ARemoteHostIsCrawledAtAPaceThatFollowsItsResponseTime) {
  const NetworkNamespace network;
  if (!network.is_created()) GTEST_SKIP() << "Network namespaces need root";
  ASSERT_EQ(run({"ip", "link", "set", "lo", "up"}).status, 0);
  ASSERT_EQ(run({"ip", "address", "add", "10.9.0.1/32", "dev", "lo"}).status, 0);
  MockSite site({}, "10.9.0.1");
  add_pages(site, 20, [&](const Hit& hit) {
    if (site.hits().size() > 19) std::this_thread::sleep_for(400ms);
    return ordinary(hit);
  });
  TestCrawl(site).run();
  const auto hits = site.hits();
  ASSERT_EQ(hits.size(), 24U);
  // A request may reach the site a little late, which shortens the gap after it.
  EXPECT_GE(hits[1].time - hits[0].time, 300ms);
  EXPECT_GE(hits[18].time - hits[8].time, 9 * 100ms);
  EXPECT_GE(hits[23].time - hits[21].time, 1400ms);
}

}  // namespace
}  // namespace ragno::test
