#include <csignal>

#include <fmt/format.h>

#include "schema/database.hpp"
#include "tests/cluster/rig.hpp"

namespace ragno::test {
namespace {

struct Coordinator : testing::Test {
  void SetUp() override {
    shards.crawl();
    expect_success(shards.rank());
    list = shards.serve(servers);
  }

  Outcome search(const Strings& arguments) const {
    return run(Strings{"ragno", "search", "--shards", list} + arguments);
  }

  Nats nats;
  SmallWeb web{31, 30, 6};
  Shards shards{nats, web.start(), 3};
  std::deque<Server> servers;
  std::string list;
};

TEST_F(Coordinator, GivesTheResultsOfOneDatabase) {
  shards.run_unsharded();
  shards.expect_results_as_unsharded();
  EXPECT_THAT(run({"ragno", "suggest", "--shards", list, "polar be"}).out, HasSubstr("polar bears"));
}

TEST_F(Coordinator, ReportsPartialResultsAndUnsupportedFeatures) {
  expect_exit(search({"walrus", "--order", "lsi"}), 2, "needs one database");
  expect_exit(search({"walrus topic:1"}), 2, "needs one database");
  expect_exit(search({"walrus", "--profile", "ann"}), 2, "needs one database");
  expect_exit(search({"walrus", "--shards", servers[0].url()}), 0,
              "--shards names 1 of the crawl's 3 shards");
  expect_exit(search({"link:" + web.start()}), 0, "link: misses");
  const Server not_a_shard({"--shards", list});
  expect_exit(search({"walrus", "--shards", list + "," + not_a_shard.url()}), 0, "Ask a shard's own server");

  const Server coordinator({"--shards", list, "--search-time", "1s"});
  const auto get = [&](const std::string& target) { return Client(coordinator.port).ask("GET " + target); };
  const auto complete = get("/api/search?q=walrus").json();
  EXPECT_EQ(complete["partial"], false);
  EXPECT_THAT(get("/?q=walrus").body,
              testing::AllOf(HasSubstr("<mark>walrus"), testing::Not(HasSubstr("Partial"))));
  EXPECT_EQ(get("/").status, 200);
  EXPECT_EQ(get("/api/top").status, 501);
  EXPECT_THAT(get("/overview").body, HasSubstr("needs one database"));

  servers[0].process.signal(SIGSTOP);
  servers[1].process.signal(SIGKILL);
  const auto partial = get("/api/search?q=walrus").json();
  EXPECT_EQ(partial["partial"], true);
  EXPECT_LT(partial["total"], complete["total"]);
  EXPECT_THAT(partial["warnings"].dump(), HasSubstr(servers[1].url()));
  servers[0].process.signal(SIGKILL);
  EXPECT_THAT(get("/?q=walrus").body, HasSubstr("Partial results: 1 of 3 shards answered"));
  expect_exit(search({"walrus"}), 0, "Partial results");
  servers[2].process.signal(SIGKILL);
  servers[2].process.wait();
  EXPECT_EQ(get("/api/search?q=walrus").status, 503);
  expect_exit(search({"walrus"}), 1, "no shard answered");
}

TEST_F(Coordinator, AcceptsASectionOfARoute) {
  web.sites.front().set("/0",
                        page(filler("start", 200) + "<h2>Moulting</h2><p>Penguins replace their feathers."));
  shards.crawl({"--refresh"});
  expect_success(shards.rank());
  const std::string url = web.sites.front().url("/0");
  for (int shard = 0; shard < 3; ++shard)
    Database(shards.path_of(shard)).run("UPDATE url SET text = text || '#/guide' WHERE text = ?", url);
  EXPECT_THAT(search({"penguins", "--json"}).out, HasSubstr(url + "#/guide:~:text=Moulting"));
}

TEST_F(Coordinator, AShardRefusesMalformedRequests) {
  const std::string search_with_term =
      R"({"protocol": 1, "search": {"text": "walrus", "match": 0, "filters": [], "order": 0, "results": 5, "explain": false,
          "exhaustive": false, "snippets": true, "suggestions": false, "collection": {
          "statistics": {"pages": 9, "mean_length": [1, 1, 1, 1, 1, 1, 1], "languages": ["en"]},
          "counts": [[[0, "walrus", 0], [["TERM", 3]]]]}}})";
  const auto with_term = [&](std::string_view term) {
    return std::string(search_with_term).replace(search_with_term.find("TERM"), 4, term);
  };
  const auto status_of = [&](std::string_view body) {
    return Client(servers[0].port).ask("POST /api/shard", "", body).status;
  };
  EXPECT_EQ(status_of(with_term("walrus")), 200);
  for (const std::string& body :
       {with_term(R"(a\" OR \"b)"), std::string(), std::string(9000, '['), std::string(R"({"protocol": 2})"),
        std::string(R"({"protocol": 1, "count": [[2, "", 99999]]})"),
        std::string(R"({"protocol": 1, "count": 7})")})
    EXPECT_EQ(status_of(body), 400) << body;
}

}  // namespace
}  // namespace ragno::test
