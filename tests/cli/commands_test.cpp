#include <filesystem>

#include "indexer/text/page_analysis.hpp"
#include "tests/cli/cli.hpp"

namespace ragno::test {
namespace {

struct Commands : Cli {
  MockSite site{{{"/", page("<title>Home \x1B[2J</title>" + links({"/a", "/b", "/gone"}))},
                 {"/a", page("walrus \x1B]0;x\x07 \u009B " + links({"/b"}))},
                 {"/b", page("walrus seal")}}};
};

TEST_F(Commands, DemoNeedsNoSetupAndLeavesNoFiles) {
  const std::string folder = new_path();
  std::filesystem::create_directory(folder);
  const Outcome outcome = run({"env", "--chdir", folder, "TMPDIR=" + folder, "ragno", "demo"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.out, testing::AllOf(HasSubstr("/silk.html"), HasSubstr("Capture silk is sticky"),
                                          HasSubstr("ragno run https://")));
  EXPECT_TRUE(std::filesystem::is_empty(folder));
}

TEST_F(Commands, DemoSaysThatItLeavesAnExistingFileAlone) {
  const std::string file = saved("mine");
  EXPECT_THAT(run({"ragno", "demo", "--db", file}).err, HasSubstr("leaves it alone"));
  EXPECT_EQ(std::filesystem::file_size(file), 4U);
}

TEST_F(Commands, AMissingTemporaryFolderIsNamed) {
  const std::string missing = new_path();
  expect_exit(run({"env", "TMPDIR=" + missing, "ragno", "demo"}), 1, "cannot create " + missing);
}

TEST_F(Commands, AnExportIsCompressedWhateverTheCaseOfItsName) {
  json({"run", site.url()});
  const std::string file = new_path(".WARC.GZ");
  ASSERT_EQ(ragno({"export", "--output", file}).status, 0);
  EXPECT_THAT(run({"gzip", "--decompress", "--stdout", file}).out, testing::StartsWith("WARC/"));
}

TEST_F(Commands, ASearchSaysHowToLookForAnOption) {
  json({"run", site.url()});
  EXPECT_THAT(run({"ragno", "search", "git", "--amend"}).err, HasSubstr("put -- before the words"));
  EXPECT_EQ(json({"search", "walrus --amend"})["query"], "walrus --amend");
}

TEST_F(Commands, GoFromAUrlToResults) {
  EXPECT_EQ(json({"run", site.url()})["top"][0]["url"], site.url("/b"));
  const auto answer = json({"search", "walrus", "-seal"});
  EXPECT_EQ(answer["total"], 1);
  EXPECT_EQ(answer["results"][0]["url"], site.url("/a"));
  EXPECT_EQ(json({"search", "nothing"})["total"], 0);
  EXPECT_EQ(json({"top", "--min-score", "0.4"})["pages"].size(), 1U);
  EXPECT_EQ(json({"page", site.url("/gone")})["in_links"][0]["url"], site.url());
  EXPECT_EQ(json({"status"})["urls"]["reasons"]["failed"]["HTTP 404"], 1);
  EXPECT_EQ(json({"report", "broken"})["findings"][0]["linked_from"][0], site.url());
  EXPECT_EQ(json({"check"})["ok"], true);
  EXPECT_THAT(ragno({"search", "--batch", saved("q1\tseal\r\n")}).out,
              testing::StartsWith("q1 Q0 " + site.url("/b") + " 1 "));
}

TEST_F(Commands, TheViewsWorkInAStockSqlite) {
  ragno({"run", site.url()});
  const std::string copy = new_path();
  ASSERT_EQ(ragno({"backup", copy}).status, 0);
  EXPECT_EQ(run({"sqlite3", "-readonly", copy,
                 "SELECT (SELECT count(*) FROM pages), (SELECT count(*) FROM links), (SELECT count(*) FROM "
                 "graph_edges), round(sum(pagerank), 9) FROM ranked_pages"})
                .out,
            "4|4|3|1.0\n");
}

TEST_F(Commands, CrawledTextNeverReachesTheTerminalAsControlCodes) {
  for (const Strings& arguments :
       {Strings{"run", site.url()}, {"search", "walrus"}, {"page", site.url()}, {"top"}, {"export"}}) {
    const Outcome outcome = ragno(arguments);
    EXPECT_EQ(outcome.status, 0);
    EXPECT_EQ((outcome.out + outcome.err).find_first_of("\x1B\x07\x9B"), kNotFound) << arguments[0];
  }
}

TEST_F(Commands, EachHasAnExampleInItsHelp) {
  const std::string help = ragno({"--help"}).out;
  const auto lines = split(std::string_view(help).substr(help.find("Commands:")), "\n");
  ASSERT_GT(lines.size(), 10U);
  for (const std::string_view line : lines) {
    const std::string name(split(line).at(0));
    if (!line.starts_with("  ") || line.starts_with("   ")) continue;
    EXPECT_THAT(ragno({name, "--help"}).out, HasSubstr("Example:\n  ragno " + name));
  }
}

TEST_F(Commands, WrongUsageNamesTheMistakeAndCreatesNothing) {
  expect_refusal({"run", "ftp://a.test"}, 2, "not an http or https URL");
  expect_refusal({"serch", "x"}, 2, "Did you mean 'search'?");
  expect_refusal({"crawl", site.url(), "--max-page", "3"}, 2, "Did you mean --max-pages?");
  expect_refusal({"crawl", site.url(), "--delay", "soon"}, 2, "--delay: 'soon' is not a duration");
  expect_refusal({"crawl", "--seeds", new_path()}, 2, "No such file");
  expect_refusal({"import", saved("text")}, 2, "not a WARC file");
  for (const Strings& arguments :
       {Strings{"crawl"}, {"index"}, {"rank"}, {"search", "x"}, {"status"}, {"check"}})
    expect_refusal(arguments, 2, "there is no crawl in");
  EXPECT_FALSE(std::filesystem::exists(db));
}

TEST_F(Commands, ACrawlWithoutPagesNamesTheCause) {
  site.set("/robots.txt", plain("User-agent: *\nDisallow: /"));
  expect_refusal({"run", site.url()}, 1, "disallowed by robots.txt");
  expect_refusal({"run", dead_url(), "--retries", "0"}, 1, "Connection refused");
  site.set("/robots.txt", plain(""));
  EXPECT_EQ(ragno({"crawl"}).status, 0) << "the mended robots.txt is read at once";
}

TEST_F(Commands, EachStageRequiresThePreviousOne) {
  ragno({"crawl", site.url()});
  expect_refusal({"search", "walrus"}, 1, "Run `ragno index`");
  expect_refusal({"rank"}, 1, "Run `ragno index`");
  ragno({"index"});
  expect_refusal({"top"}, 1, "`ragno rank`");
  expect_exit(ragno({"search", "walrus"}), 0, "Run `ragno rank`");
}

TEST_F(Commands, ALockedDatabaseIsReported) {
  ragno({"run", site.url()});
  Connection other(db, false);
  other.execute("BEGIN EXCLUSIVE");
  expect_refusal({"rank"}, 1, "locked by another program");
  EXPECT_EQ(json({"search", "walrus"})["total"], 2);
}

TEST_F(Commands, FlagsOverrideTheEnvironmentWhichOverridesTheFile) {
  const std::string config = saved(as_utf16("db = '" + db + "'\r\njson = true\r\n[crawl]\r\nurl = ['" +
                                            site.url() + "']\r\nuser_agent = 'by file'\r\nrefresh = true"));
  const auto agent_of = [&](const Strings& line) {
    EXPECT_EQ(nlohmann::json::parse(run(line).out)["urls"]["ok"], 3);
    return std::string(site.hits().back().headers.get("User-Agent"));
  };
  EXPECT_EQ(agent_of({"ragno", "--config", config, "crawl"}), "by file");
  EXPECT_EQ(agent_of({"env", "RAGNO_CONFIG=" + config, "RAGNO_USER_AGENT=by variable", "ragno", "crawl"}),
            "by variable");
  EXPECT_EQ(agent_of({"env", "RAGNO_USER_AGENT=by variable", "ragno", "crawl", "--config", config,
                      "--user-agent", "by flag"}),
            "by flag");
}

TEST_F(Commands, AnInvalidSettingIsReportedWithItsLine) {
  expect_refusal({"status", "--config", saved("[crawl]\n\ndealy = '1s'")}, 2,
                 "line 3: unknown key 'crawl.dealy'. Did you mean 'crawl.delay'?");
  expect_refusal({"rank", "--config", saved("[rank]\ndamping = 7")}, 2,
                 "line 2, rank.damping: '7' is not a number from 0 to 1");
  expect_refusal({"status", "--config", saved("\ndelay = 2s")}, 2, "line 2: not valid TOML");
}

TEST_F(Cli, APageWithTooManyDistinctWordsIsIndexedInPartWithAWarning) {
  std::string text = "aardvark";
  for (std::size_t number = 0; number < kMaxDistinctWords; ++number) text += fmt::format(" {}", number);
  const MockSite site({{"/", page(text + " zebra 7 5")}});
  const Outcome outcome = ragno({"run", site.url()});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_THAT(outcome.err, HasSubstr("more than 750,000 distinct words"));
  EXPECT_EQ(json({"search", "aardvark \"7 5\""})["total"], 1);
  EXPECT_EQ(json({"search", "zebra"})["total"], 0);
}

}  // namespace
}  // namespace ragno::test
