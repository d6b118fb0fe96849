// However a crawl is stopped, the database stays consistent and the same command finishes the job.

#include <csignal>
#include <random>

#include <fmt/format.h>

#include "tests/cli/cli.hpp"
#include "tests/support/http_client.hpp"

namespace ragno::test {
namespace {

struct Durability : Cli {
  void serve(int pages, Duration latency) {
    site.on("*", [=](const Hit& hit) {
      const auto n = to_number<int>(hit.path.substr(1));
      if (!n || *n >= pages || *n % 97 == 96) return status(404);
      std::this_thread::sleep_for(latency);
      if (*n % 41 == 40) return redirect(std::to_string(*n - 7));
      return page(filler(hit.path, 150) +
                  links({std::to_string((*n * 3) + 1), std::to_string((*n * 3) + 2),
                         std::to_string((*n * 3) + 3), std::to_string(*n * 7 % pages)}));
    });
  }

  Strings run_all() const { return command({"run", site.url("/0"), "--per-host", "2"}); }

  static Strings contents(const std::string& path) {
    return Database(path).list<std::string>(
        R"(SELECT format('%s %s %s %s %s', url, state, reason, depth, merged_into) FROM pages
           UNION ALL SELECT source || target FROM links UNION ALL SELECT source || ' ' || target FROM graph_edges
           UNION ALL SELECT format('%s %d %.9f', url, position, pagerank) FROM ranked_pages ORDER BY 1)");
  }

  void expect_consistent() const {
    const Outcome check = ragno({"check"});
    ASSERT_EQ(check.status, 0) << check.out << check.err;
  }

  void expect_to_match_an_uninterrupted_crawl() {
    ASSERT_EQ(run(run_all()).status, 0);
    expect_consistent();
    const std::string uninterrupted = new_path();
    ASSERT_EQ(run({"ragno", "run", site.url("/0"), "--db", uninterrupted, "--per-host", "32"}).status, 0);
    EXPECT_EQ(contents(db), contents(uninterrupted));
  }

  void wait_for_requests(std::size_t count) const {
    ASSERT_TRUE(eventually([&] { return site.hits().size() >= count; }));
  }

  MockSite site;
};

TEST_F(Durability, FiftyKills) {
  serve(2000, Duration(6));
  Database(db, IfMissing::create);
  std::mt19937 random(1);
  for (int kills = 0; kills < 50; ++kills) {
    Process crawler(run_all());
    std::this_thread::sleep_for(Duration(10 + (random() % 700)));
    crawler.signal(SIGKILL);
    crawler.wait();
    ASSERT_NO_FATAL_FAILURE(expect_consistent());
  }
  expect_to_match_an_uninterrupted_crawl();
}

TEST_F(Durability, AFullDisk) {
  serve(600, Duration(2));
  for (const char* bytes : {"700000", "1200000", "1900000"}) {
    Strings limited = run_all();
    limited.insert(limited.begin(), {"prlimit", fmt::format("--fsize={}", bytes)});
    const Outcome outcome = run(limited);
    EXPECT_EQ(outcome.status, 1) << bytes;
    EXPECT_THAT(outcome.err, HasSubstr("Saved work is safe"));
    expect_consistent();
  }
  expect_to_match_an_uninterrupted_crawl();
}

TEST_F(Durability, CtrlCAndASecondCrawl) {
  serve(400, Duration(10));
  Process crawler(run_all());
  wait_for_requests(50);
  expect_refusal({"crawl"}, 1, "another crawl is running");
  crawler.signal(SIGINT);
  const Outcome outcome = crawler.wait();
  EXPECT_EQ(outcome.status, 130);
  EXPECT_THAT(outcome.err, HasSubstr("Fetched "));
  expect_to_match_an_uninterrupted_crawl();
  EXPECT_EQ(site.hits("/1").size(), 2U) << "once in each database";
}

TEST_F(Durability, OtherCommandsWorkDuringACrawl) {
  serve(600, Duration(10));
  Process crawler(run_all());
  wait_for_requests(200);
  const std::string copy = new_path();
  for (const Strings& arguments :
       {Strings{"index"}, {"rank"}, {"search", "link"}, {"backup", copy}, {"check", "--db", copy}}) {
    const Outcome outcome = ragno(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
  }
  EXPECT_EQ(crawler.wait().status, 0);
  expect_to_match_an_uninterrupted_crawl();
}

}  // namespace
}  // namespace ragno::test
