#include <filesystem>

#include "tests/cli/cli.hpp"

namespace ragno::test {
namespace {

struct Ranking : Cli {
  std::string stored() const { return json({"top"})["pages"].dump(); }
  double rank_of(std::string_view path) const { return json({"page", site.url(path)})["pagerank"]; }

  std::string four = saved("1 2\n1 3\n1 4\n2 3\n2 4\n3 1\n4 1\n4 3\n4 3\n4 4\n");
  MockSite site{{{"/", page("<nav>" + links({"/legal"}) + "</nav>" + links({"/a"}))},
                 {"/a", page("<nav>" + links({"/legal"}) + "</nav>" + links({"/"}))},
                 {"/legal", page("legal")}}};
};

TEST_F(Ranking, AGraphFileNeedsNoDatabase) {
  const std::string output = new_path();
  const auto result = json({"rank", "--graph", four, "--damping", "1", "--top", "1", "--output", output});
  EXPECT_EQ(result["ranks"][0]["node"], "1");
  EXPECT_NEAR(result["ranks"][0]["score"], 12.0 / 31, 1e-9);
  EXPECT_EQ(result["dropped"].dump(), R"({"repeated_links":1,"self_links":1})");
  EXPECT_THAT(contents_of(output), testing::MatchesRegex("1\t0.387096774[0-9]+\n3\t.*\n4\t.*\n2\t.*\n"));
  EXPECT_EQ(json({"graph", "--graph", four})["diameter"].dump(),
            R"({"directed":2,"exact":true,"undirected":1})");
  EXPECT_FALSE(std::filesystem::exists(db));
}

TEST_F(Ranking, SaysHowAFileWasReadAndWhereWeightsDoNotApply) {
  const std::string file = saved("from,to,weight\na,b,1\na,c,3\n");
  EXPECT_THAT(ragno({"rank", "--graph", file, "--weighted"}).err,
              testing::HasSubstr("3 nodes and 2 links as an edge list (from column 'from' to column 'to', "
                                 "weights in column 'weight')"));
  expect_refusal({"rank", "--graph", file, "--weighted", "--method", "gauss-seidel"}, 2,
                 "cannot use weights");
  expect_refusal({"rank", "--graph", file, "--weighted", "--what-if", saved("+ b c")}, 2, "--weighted");
  expect_refusal({"graph", "--graph", file, "--weighted"}, 2, "--weighted");
  expect_refusal({"rank", "--weighted"}, 2, "--graph FILE");
  expect_refusal({"rank", "--graph", saved("a b\nb c\nc a\nlonely\nb a\n"), "--graph-format", "edge-list"}, 2,
                 "line 4");
  EXPECT_EQ(json({"rank", "--graph", saved("a b c\nd\n"), "--graph-format", "adjacency-list"})["nodes"], 4);
}

TEST_F(Ranking, TheTraceIsATableOfSteps) {
  EXPECT_THAT(
      ragno({"rank", "--graph", four, "--damping", "1", "--iterations", "1", "--trace"}).out,
      testing::StartsWith(
          "step       1       2       3       4   change\n   1  0.3750  0.0833  0.3333  0.2083  4.2e-01\n"));
}

TEST_F(Ranking, ErrorsHaveTheRightExitStatus) {
  expect_refusal({"rank", "--graph", four, "--damping", "1.5"}, 2, "from 0 to 1");
  expect_refusal({"rank", "--graph", four, "--output", four}, 2, "also an input");
  expect_refusal({"rank", "--graph", four, "--damping", "nan"}, 2, "from 0 to 1");
  expect_refusal({"rank", "--graph", four, "--measure", "trustrank"}, 2, "--trusted FILE");
  expect_refusal({"rank", "--graph", four, "--teleport", saved("9")}, 2, "unknown node");
  expect_refusal({"rank", "--graph", saved("a b\nb a\nc d\nd c\n"), "--damping", "1"}, 1, "not unique");
  expect_refusal({"rank", "--graph", saved("a b\nb a\nc a\n"), "--damping", "1", "--method", "power"}, 1,
                 "periodic");
}

TEST_F(Ranking, UnconvergedAndWhatIfRanksAreNotStored) {
  ragno({"run", site.url()});
  const std::string before = stored();
  expect_refusal({"rank", "--method", "power", "--max-iterations", "2"}, 1, "not converged");
  EXPECT_EQ(json({"rank", "--iterations", "1"})["converged"], false);
  const auto movers =
      json({"rank", "--what-if", saved("+ " + site.url("/legal") + ' ' + site.url("/a"))})["movers"];
  EXPECT_EQ(movers[0]["url"], site.url("/a"));
  EXPECT_GT(movers[0]["change"], 0);
  expect_refusal({"rank", "--output", db}, 2, "the database itself");
  EXPECT_EQ(stored(), before);
}

TEST_F(Ranking, CustomSettingsApplyToOneRunAndAreReported) {
  ragno({"run", site.url()});
  const double classic = rank_of("/legal");
  expect_exit(ragno({"rank", "--nav-weight", "0.1"}), 0,
              "Ranks made with --nav-weight 0.1 replace those made with the defaults");
  EXPECT_LT(rank_of("/legal"), classic / 2);
  EXPECT_EQ(json({"top", "--movers"})["movers"][0]["url"], site.url("/legal"));
  const auto page = json({"page", site.url("/legal")});
  EXPECT_NEAR(page["in_links"][0]["gives"], 0.85 * rank_of("/") * 0.1 / 1.1, 1e-12);

  ragno({"rank"});
  EXPECT_NEAR(rank_of("/legal"), classic, 1e-9);
  EXPECT_LE(json({"rank"})["iterations"], 2) << "it starts from the stored vector";
  EXPECT_EQ(json({"status"})["rank_runs"][2]["settings"], "--nav-weight 0.1");
}

TEST_F(Ranking, EachMeasureIsStoredBesideTheOthers) {
  ragno({"run", site.url()});
  const std::string before = stored();
  expect_refusal({"top", "--measure", "hub"}, 1, "ragno rank --measure hub");
  for (const auto& [measure, best] : {std::pair("indegree", "/legal"),
                                      {"hub", "/"},
                                      {"authority", "/legal"},
                                      {"trustrank", "/"},
                                      {"spam-mass", "/a"}}) {
    ragno({"rank", "--measure", measure});
    EXPECT_EQ(json({"top", "--measure", measure})["pages"][0]["url"], site.url(best)) << measure;
  }
  EXPECT_EQ(stored(), before);
  EXPECT_NEAR(json({"top", "--by", "host"})["hosts"][0]["score"], 1, 1e-9);
}

TEST_F(Ranking, TheStructureAndPlotsOfACrawl) {
  ragno({"run", site.url()});
  const std::string reduced = new_path();
  const std::string members = new_path();
  EXPECT_EQ(json({"graph", "--reduced", reduced, "--components", members})["bow_tie"]["out"], 1);
  EXPECT_EQ(contents_of(reduced), "0\t1\n");
  EXPECT_THAT(contents_of(members), HasSubstr("/legal\t1\tout\n"));
  for (const char* kind : {"spy", "ranks", "bowtie", "degrees", "convergence"})
    EXPECT_THAT(ragno({"plot", kind}).out, HasSubstr("3 pages")) << kind;
}

}  // namespace
}  // namespace ragno::test
