#include <atomic>
#include <csignal>
#include <thread>

#include "tests/server/served.hpp"

namespace ragno::test {
namespace {

struct EarlySearch : Served {
  /// The site is a chain of pages with a footer. Its last page waits for `is_released`.
  EarlySearch() {
    for (int i = 0; i <= kLast; ++i) {
      site.on(fmt::format("/{}", i), [this, i](const Hit& /*hit*/) {
        if (i == kLast) eventually([this] { return is_released.load(); });
        const std::string footer = i < 8 ? "" : "<p>Our office is by the harbour, and is open on weekdays.";
        return page(fmt::format(
            "walrus {}{}{}", filler(std::to_string(i), 5),
            links({fmt::format("/{}", std::min(i + 1, kLast)), fmt::format("/{}", i / 2)}), footer));
      });
    }
  }

  void start_run() {
    server.emplace(command({"run", site.url("/0"), "--serve", "--listen", "127.0.0.1:0"}));
    port = wait_for_port(*server);
  }

  static constexpr int kLast = 40;
  std::atomic<bool> is_released = false;
};

TEST_F(EarlySearch, FindsPagesWhileTheCrawlRunsAndEndsAsAPlainRunDoes) {
  start_run();
  ASSERT_TRUE(eventually([&] { return contains(get("/api/search?q=walrus").body, "\"total\":40"); }));
  EXPECT_EQ(get("/api/search?q=walrus").json()["crawling"], true);
  EXPECT_THAT(get("/?q=walrus").body, HasSubstr("still being read"));
  EXPECT_THAT(ragno({"search", "walrus"}).err, HasSubstr("still running"));
  is_released = true;
  ASSERT_TRUE(eventually([&] { return contains(server->output(), "pagerank"); }));

  const std::string plain_db = new_path(".db");
  ASSERT_EQ(run({"ragno", "run", site.url("/0"), "--db", plain_db}).status, 0);
  for (const char* query : {"walrus", "harbour"})
    EXPECT_EQ(json({"search", query, "--limit", "0"}),
              nlohmann::json::parse(
                  run({"ragno", "search", query, "--limit", "0", "--json", "--db", plain_db}).out));
  server->signal(SIGTERM);
  EXPECT_EQ(server->wait().status, 0);
}

TEST_F(EarlySearch, AnInterruptOrAFailedFirstCrawlEndsTheServerToo) {
  expect_refusal({"run", dead_url(), "--retries", "0", "--serve", "--listen", "127.0.0.1:0"}, 1,
                 "no page was fetched");
  start_run();
  server->signal(SIGINT);
  EXPECT_EQ(server->wait().status, 130);
  is_released = true;
}

TEST_F(EarlySearch, ACrawlWithoutCheckpointsSaysThatItIsStillRunning) {
  const Process crawl(command({"run", site.url("/0")}));
  ASSERT_TRUE(eventually([&] { return !site.hits("/40").empty(); }));
  expect_refusal({"search", "walrus"}, 1, "still running");
  is_released = true;
}

TEST_F(Served, NeverTakesAFolderOverHttp) {
  start({"--token", "s3cret"});
  for (const char* seed : {"/etc", "./", "file:///etc"})
    EXPECT_EQ(ask("POST /api/crawl", kBearer, fmt::format(R"({{"url": "{}"}})", seed)).status, 400) << seed;
}

}  // namespace
}  // namespace ragno::test
