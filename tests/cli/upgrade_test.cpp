#include "tests/server/served.hpp"

namespace ragno::test {
namespace {

/// A copy of the format 1 fixture. If the parameter is true, its text index must be rebuilt.
struct Upgrade : Served, testing::WithParamInterface<bool> {
  Upgrade() {
    db = unpacked_fixture("format-1.db");
    if (!GetParam()) return;
    // This is how the file looks to a version that cannot read its text index.
    Database(db).execute(R"(UPDATE metadata SET value = 0 WHERE name IN ('index_version', 'text_format');
                            DELETE FROM term; DELETE FROM word)");
  }

  static constexpr const char* kTides = "http://127.0.0.1:8431/guide/tides.html";
};

TEST_P(Upgrade, SearchWorksAtOnce) {
  const auto answer = json({"search", "neap", "tides"});
  EXPECT_EQ(answer["results"][0]["url"], kTides);
  EXPECT_NEAR(answer["results"][0]["pagerank"].get<double>(), 0.098466, 1e-6);
  EXPECT_EQ(answer["partial"], false);
  EXPECT_EQ(json({"search", "neap", "--order", "lsi"})["results"][0]["url"], kTides);
  EXPECT_EQ(json({"check"})["ok"], true);
}

TEST_P(Upgrade, TheServerWorksAtOnce) {
  start();
  EXPECT_EQ(get("/api/search?q=neap").json()["results"][0]["url"], kTides);
}

TEST_P(Upgrade, TheExtensionWorksAtOnce) {
  const Outcome shell = run({"env", std::string("LD_PRELOAD=") + SANITIZER_LIBRARY, "sqlite3", db,
                             std::string(".load ") + RAGNO_EXTENSION,
                             "SELECT url, in_links FROM ragno_search('neap') JOIN ranked_pages USING (url)"});
  EXPECT_EQ(shell.out, std::string(kTides) + "|2\n") << shell.err;
}

TEST_P(Upgrade, AFullDiskIsAClearErrorAndTheNextSearchCarriesOn) {
  Strings limited = command({"search", "neap"});
  limited.insert(limited.begin(), {"prlimit", "--fsize=40000"});
  const Outcome stopped = run(limited);
  EXPECT_EQ(stopped.status, 1);
  EXPECT_THAT(stopped.err, HasSubstr("disk"));
  EXPECT_EQ(json({"search", "neap"})["results"][0]["url"], kTides);
}

TEST_P(Upgrade, TheNextIndexAndRankKeepThePages) {
  EXPECT_EQ(json({"index"})["nodes"], 8);
  EXPECT_EQ(ragno({"rank"}).status, 0);
  EXPECT_EQ(json({"search", "neap"})["results"][0]["url"], kTides);
  EXPECT_EQ(json({"check"})["ok"], true);
}

INSTANTIATE_TEST_SUITE_P(WithAReadableIndexOrNot, Upgrade, testing::Bool());

TEST_P(Upgrade, TheRanksStayCurrentWhenTheNextIndexJobRebuildsTheSameGraph) {
  json({"index"});
  EXPECT_TRUE(json({"page", kTides})["from_jumps"].is_number());
}

}  // namespace
}  // namespace ragno::test
