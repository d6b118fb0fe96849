#include <csignal>

#include <fmt/format.h>

#include "tests/cluster/rig.hpp"

namespace ragno::test {
namespace {

struct Front : testing::Test {
  void SetUp() override {
    shards.crawl();
    expect_success(shards.rank());
    for (int shard = 0; shard < 3; ++shard) servers.emplace_back(Strings{"--db", shards.path_of(shard)});
    list = fmt::format("{},{},{}", servers[0].url(), servers[1].url(), servers[2].url());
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

TEST_F(Front, GivesTheResultsOfOneDatabase) {
  shards.run_whole();
  for (const Strings& query : std::vector<Strings>{{"walrus"},
                                                   {"polar bears"},
                                                   {"\"arctic ice\""},
                                                   {"narwhal OR puffins"},
                                                   {"seal -fish"},
                                                   {"gla* tusk"},
                                                   {"title:lantern"},
                                                   {"compass NEAR voyage"},
                                                   {"our partner"},
                                                   {"licence"},
                                                   {"mirrored"},
                                                   {"url:alias"},
                                                   {"walrsu"},
                                                   {"the compass voyage", "--match", "any"},
                                                   {"harbour", "--order", "pagerank"},
                                                   {"cliffs nest", "--order", "cosine"},
                                                   {"plankton", "--order", "text", "--offset", "10"},
                                                   {"current", "--explain"}}) {
    SCOPED_TRACE(query[0]);
    const auto ours = nlohmann::json::parse(search(query + Strings{"--json"}).out);
    const auto theirs =
        nlohmann::json::parse(run(Strings{"ragno", "search", "--db", shards.whole, "--json"} + query).out);
    for (const char* key : {"partial", "did_you_mean"}) EXPECT_EQ(ours[key], theirs[key]) << key;
    // Each shard has a twin, and the front folds only those that it is shown.
    EXPECT_NEAR(ours["total"], theirs["total"], ours["total_is_exact"] == true ? 0 : 2);
    ASSERT_EQ(ours["results"].size(), theirs["results"].size());
    EXPECT_EQ(ours["results"].empty(), query[0] == "walrsu");
    for (std::size_t i = 0; i < ours["results"].size(); ++i) {
      for (const char* key : {"url", "title", "snippet", "marks", "duplicates"})
        EXPECT_EQ(ours["results"][i][key], theirs["results"][i][key]) << i;
      EXPECT_NEAR(ours["results"][i]["score"], theirs["results"][i]["score"], 1e-5);
    }
  }
  EXPECT_THAT(run({"ragno", "suggest", "--shards", list, "polar be"}).out, HasSubstr("polar bears"));
}

TEST_F(Front, SaysWhatIsMissingAndWhatItCannotDo) {
  expect_failure(search({"walrus", "--order", "lsi"}), 2, "needs one database");
  expect_failure(search({"walrus topic:1"}), 2, "needs one database");
  expect_failure(search({"walrus", "--profile", "ann"}), 2, "needs one database");
  expect_failure(search({"walrus", "--shards", servers[0].url()}), 0,
                 "--shards names 1 of the crawl's 3 shards");
  expect_failure(search({"link:" + web.start()}), 0, "link: misses");
  const Server not_a_shard({"--shards", list});
  expect_failure(search({"walrus", "--shards", list + "," + not_a_shard.url()}), 0,
                 "Ask a shard's own server");

  const Server front({"--shards", list, "--search-time", "1s"});
  const auto get = [&](const std::string& target) { return Client(front.port).ask("GET " + target); };
  const auto whole = get("/api/search?q=walrus").json();
  EXPECT_EQ(whole["partial"], false);
  EXPECT_THAT(get("/?q=walrus").body,
              testing::AllOf(HasSubstr("<mark>walrus"), testing::Not(HasSubstr("Partial"))));
  EXPECT_EQ(get("/").status, 200);
  EXPECT_EQ(get("/api/top").status, 501);
  EXPECT_THAT(get("/overview").body, HasSubstr("needs one database"));

  servers[0].process.signal(SIGSTOP);
  servers[1].process.signal(SIGKILL);
  const auto part = get("/api/search?q=walrus").json();
  EXPECT_EQ(part["partial"], true);
  EXPECT_LT(part["total"], whole["total"]);
  EXPECT_THAT(part["warnings"].dump(), HasSubstr(servers[1].url()));
  servers[0].process.signal(SIGKILL);
  EXPECT_THAT(get("/?q=walrus").body, HasSubstr("Partial results: 1 of 3 shards answered"));
  expect_failure(search({"walrus"}), 0, "Partial results");
  servers[2].process.signal(SIGKILL);
  servers[2].process.wait();
  EXPECT_EQ(get("/api/search?q=walrus").status, 503);
  expect_failure(search({"walrus"}), 1, "no shard answered");
}

TEST_F(Front, AShardRefusesWhatNoFrontWouldSend) {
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
