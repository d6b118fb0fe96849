#include <random>

#include <sqlite3.h>

#include "indexer/index.hpp"
#include "indexer/similarity/lsi.hpp"
#include "tests/support/small_site.hpp"

namespace ragno::test {
namespace {

using Orders = SmallSite;

TEST_F(Orders, TitlesAnchorTextAndLinkContextAreSearched) {
  given({{"/titled", "<title>Lighthouse</title>" + filler("a")},
         {"/mentions", "<title>Coast</title>lighthouse " + filler("b")},
         {"/guide",
          "<p>Rain is likely. For smoked herring try <a href=/oslo>fjord cruises</a> or <a "
          "href=/titled>towers</a>"},
         {"/oslo", "Welcome"}});
  EXPECT_THAT(crawl.found("lighthouse"), ElementsAre("/titled", "/mentions"));
  EXPECT_THAT(crawl.found("herring"), ElementsAre("/guide", "/oslo"));
  expect_found({{"fjord", {"/oslo", "/guide"}}, {"rain", {"/guide"}}, {"towers", {"/guide", "/titled"}}});
}

TEST_F(Orders, ProximityAndExactNamesRankFirst) {
  given({{"/apart", "load " + filler("a") + " factor"},
         {"/close", "load factor " + filler("b")},
         {"/defines", "<dl><dt>class Queue(size)<dd>" + filler("c", 80)},
         {"/uses", "queues and more queues " + filler("d", 60)}});
  EXPECT_THAT(crawl.found("load factor"), ElementsAre("/close", "/apart"));
  EXPECT_THAT(crawl.found("Queue"), ElementsAre("/defines", "/uses"));
}

TEST_F(Orders, PageRankOrdersEqualMatchesButDoesNotBeatABetterOne) {
  Pages pages{{"/best", "<title>walrus</title>" + filler("1")},
              {"/minor", "walrus " + filler("2")},
              {"/popular", "walrus " + filler("3")}};
  for (int fan = 0; fan < 8; ++fan)
    pages[fmt::format("/fan{}", fan)] = filler(std::to_string(fan + 10)) + "<p><a href=/popular></a>";
  given(pages);
  EXPECT_THAT(crawl.found("walrus"), ElementsAre("/best", "/popular", "/minor"));
  EXPECT_THAT(crawl.found("walrus", {.order = Order::pagerank}), ElementsAre("/popular", "/best", "/minor"));
  EXPECT_THAT(crawl.found("walrus", {.limit = 1, .offset = 1}), ElementsAre("/popular"));
  EXPECT_THAT(crawl.found("walrus", {.offset = 9}), IsEmpty());
  const auto by_text = answer("walrus", {.order = Order::text}).results;
  EXPECT_EQ(by_text.at(1).score, by_text.at(2).score);

  for (int order = 0; order < 6; ++order) {
    const auto results = answer("walrus", {.order = static_cast<Order>(order), .explain = true}).results;
    ASSERT_FALSE(results.empty());
    for (const SearchResult& result : results) {
      double sum = 0;
      for (const ScorePart& part : result.explanation) sum += part.value;
      EXPECT_NEAR(sum, result.score, 1e-6) << kOrderNames[order];
    }
  }
}

TEST_F(Orders, CosineIsTheAngleBetweenTermVectors) {
  site.set("/other", reply("stoat"));
  site.set("/", reply("<a href=/other></a>otter otter heron"));
  const double twice = 1 + std::log(2);
  crawl.refresh();
  EXPECT_NEAR(answer("otter", {.order = Order::cosine}).results.at(0).score, twice / std::hypot(twice, 1),
              1e-6);
}

Pages two_subjects() {
  const std::array<Strings, 2> words{Strings{"engine", "wheel", "brake", "garage", "petrol", "road"},
                                     Strings{"flour", "oven", "yeast", "dough", "crust", "butter"}};
  Pages pages;
  for (int page = 0; page < 12; ++page) {
    std::string& text = pages[fmt::format("/{}{}", page % 2 == 0 ? 'm' : 'b', page / 2)];
    for (int word = 0; word < 4; ++word) text += words[page % 2][((page / 2) + word) % 6] + " ";
  }
  return pages;
}

TEST_F(Orders, LsiFindsPagesThatShareNoWordAndIsKeptCurrent) {
  Pages pages = two_subjects();
  given(pages);
  EXPECT_FALSE(has_lsi(crawl.db));
  EXPECT_THAT(crawl.found("engine"), testing::SizeIs(4));
  EXPECT_THAT(crawl.found("engine", {.order = Order::lsi}),
              UnorderedElementsAre("/m0", "/m1", "/m2", "/m3", "/m4", "/m5"));
  EXPECT_THAT(crawl.found("engine -road", {.order = Order::lsi}), UnorderedElementsAre("/m0", "/m1"));
  pages["/new"] = "wheel engine garage";
  given(pages);
  EXPECT_TRUE(lsi_is_current(crawl.db));
  EXPECT_THAT(crawl.found("engine", {.order = Order::lsi}), testing::Contains("/new"));
}

TEST_F(Orders, TopicsSeparateTwoSubjectsAndFilter) {
  given(two_subjects());
  const auto topics = stored_topics(crawl.db);
  ASSERT_EQ(topics.size(), 2U);
  const Topic baking = answer("yeast").results.at(0).topic.value();
  for (const std::string& name : {std::to_string(baking.id), baking.words[0], '"' + baking.label + '"'})
    EXPECT_THAT(crawl.found("topic:" + name), UnorderedElementsAre("/b0", "/b1", "/b2", "/b3", "/b4", "/b5"))
        << name;
}

TEST_F(Orders, HitsFindsAnAuthorityThatLacksTheWord) {
  given({{"/h1", "jaguar list <a href=/maker></a><a href=/club></a>"},
         {"/h2", "jaguar links <a href=/maker></a>"},
         {"/h3", "more on jaguar <a href=/maker></a><a href=/club></a>"},
         {"/maker!", "Fine cars"},
         {"/club!", "Owners"}});
  const Strings found = crawl.found("jaguar", {.order = Order::hits});
  ASSERT_GE(found.size(), 2U);
  EXPECT_THAT(Strings(found.begin(), found.begin() + 2), ElementsAre("/maker", "/club"));
}

TEST_F(Orders, AShortlistGivesNearlyTheExhaustiveTopTen) {
  constexpr int kPages = 6000;
  std::mt19937 random(1);
  Pages pages;
  for (int page = 0; page < kPages; ++page) {
    std::string& text = pages[fmt::format("/{}", page)] = filler(std::to_string(page), 10 + (random() % 60));
    for (const std::string_view word : {" otter", " heron"}) {
      for (int times = std::geometric_distribution(0.4)(random); times >= 0; --times)
        text += std::string(word) + " " + filler(std::to_string(random()), 1);
    }
    text += page % 20 == 0 ? " heron otter" : " otter heron";
  }
  given(pages);
  for (const std::string_view query : {"otter", "heron otter"}) {
    const SearchAnswer pruned = answer(query);
    EXPECT_FALSE(pruned.total_is_exact);
    EXPECT_NEAR(pruned.total, kPages, 0.2 * kPages);
    const Strings exact = crawl.found(query, {.exhaustive = true});
    EXPECT_GE(std::ranges::count_if(crawl.found(query),
                                    [&](const auto& path) { return std::ranges::count(exact, path); }),
              9)
        << query;
    EXPECT_EQ(answer(query, {.exhaustive = true}).total, std::size_t{kPages});
  }
  // The words of both phrases are on every page, so only their matches tell the rare from the common.
  const SearchAnswer rare = answer(R"("heron otter")");
  EXPECT_TRUE(rare.total_is_exact);
  EXPECT_EQ(rare.total, std::size_t{kPages} / 20);
  EXPECT_FALSE(answer(R"("otter heron")").total_is_exact);
  EXPECT_THROW(answer("otter", {.exhaustive = true, .time_limit = Duration(0)}), SearchTimeout);
}

TEST_F(Orders, AForgivingSearchVisitsNoPageThatHasOnlyItsCommonWords) {
  Pages pages;
  for (int page = 0; page < 300; ++page)
    pages[fmt::format("/{}", page)] =
        filler(std::to_string(page), 10) + (page % 10 == 0 ? "" : " otter") + (page < 3 ? " heron" : "");
  given(pages);
  std::size_t visited = 0;
  sqlite3_trace_v2(
      crawl.db.handle(), SQLITE_TRACE_STMT,
      [](unsigned, void* count, void*, void* sql) {
        *static_cast<std::size_t*>(count) += contains(static_cast<const char*>(sql), "farm_page") ? 1 : 0;
        return 0;
      },
      &visited);
  EXPECT_EQ(Searcher(crawl.db).search("otter heron", {.match = Match::automatic}).total, 3U);
  sqlite3_trace_v2(crawl.db.handle(), 0, nullptr, nullptr);
  EXPECT_THAT(visited, testing::AllOf(testing::Ge(1U), testing::Le(3U))) << "pages' data were loaded";
}

TEST_F(Orders, ASearcherNoticesANewIndex) {
  given({{"/a", "otter"}});
  Searcher searcher(crawl.db);
  EXPECT_EQ(searcher.search("heron", {}).total, 0U);
  given({{"/a", "heron"}});
  EXPECT_EQ(searcher.search("heron", {}).total, 1U);
}

}  // namespace
}  // namespace ragno::test
