#include <random>

#include <fmt/core.h>

#include "base/error.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

/// Crawls a site of these pages, under a home page that links to each and is no result itself.
struct Search : testing::Test {
  void given(const std::map<std::string, std::string>& pages) {
    std::string home = "<meta name=robots content=noindex>";
    for (const auto& [path, content] : pages) {
      site.set(path, reply(content));
      home += fmt::format("<a href={}></a>", path);
    }
    site.set("/", reply(home));
    crawl.run();
  }

  MockSite site;
  TestCrawl crawl{site};
};

TEST_F(Search, WordsMatchAcrossCaseAccentsAndEndings) {
  given({{"/en", "She was repairing boots"},
         {"/it", "<html lang=it>Il CAFFÈ della domenica"},
         {"/cpp", "C++ is no C#"},
         {"/c", "Macros in C."},
         {"/ja", "東京から新幹線で"},
         {"/ja2", "新しい幹部は線路"},
         {"/code", "read_config_file(--dry-run)"}});
  for (const auto& [query, path] : {std::pair("repaired boot", "/en"),
                                    {"caffe domeniche", "/it"},
                                    {"c++", "/cpp"},
                                    {"C#", "/cpp"},
                                    {"c", "/c"},
                                    {"新幹線", "/ja"},
                                    {"ＣＯＮＦＩＧ", "/code"},
                                    {"read_config_file --dry-run", "/code"}}) {
    EXPECT_THAT(crawl.found(query), ElementsAre(path)) << query;
  }
}

TEST_F(Search, PhrasesAlternativesAndExclusions) {
  given({{"/a", "pasta al pesto"}, {"/b", "pesto e pasta con basilico"}, {"/c", "riso"}});
  EXPECT_THAT(crawl.found("pasta AND pesto"), UnorderedElementsAre("/a", "/b"));
  EXPECT_THAT(crawl.found("“pasta al pesto” OR riso"), UnorderedElementsAre("/a", "/c"));
  EXPECT_THAT(crawl.found("pasta -basilico"), ElementsAre("/a"));
  EXPECT_THAT(crawl.found("pasta NOT \"al pesto\""), ElementsAre("/b"));
  EXPECT_THAT(crawl.found("riso basilico"), IsEmpty());
  EXPECT_THAT(crawl.found("riso basilico", {.match = Match::any}), UnorderedElementsAre("/b", "/c"));
}

TEST_F(Search, NothingTypedIsAnError) {
  given({{"/a", "near and or not"}});
  EXPECT_THAT(crawl.found("NEAR"), ElementsAre("/a"));
  EXPECT_THAT(crawl.found("OR"), ElementsAre("/a"));
  const Strings pieces{"\"",  "(",   ")",    "*",      "-", " ", "OR",
                       "AND", "NOT", "NEAR", "a",      ":", "^", "'",
                       "|",   "{",   "\xFF", "\u0301", "ﷺ", "⑴", std::string(1, '\0')};
  std::mt19937 random(1);
  for (int i = 0; i < 2000; ++i) {
    std::string query;
    for (std::size_t count = random() % 12; count > 0; --count) query += pieces[random() % pieces.size()];
    EXPECT_NO_THROW(crawl.found(query)) << query;
  }
  EXPECT_THAT(message_of<InputError>([&] { crawl.found(filler("long", 400)); }),
              HasSubstr("limit of 300 words"));
}

TEST_F(Search, TitlesAndAnchorsCountAndMenusDoNot) {
  given({{"/titled", "<title>Lighthouse</title>" + filler("a")},
         {"/mentions", "<title>Coast</title>lighthouse " + filler("b")},
         {"/menu", "<nav>lighthouse</nav><a href=/oslo>fjord cruises</a>"},
         {"/oslo", "Welcome"}});
  EXPECT_THAT(crawl.found("lighthouse"), ElementsAre("/titled", "/mentions"));
  EXPECT_THAT(crawl.found("fjord"), UnorderedElementsAre("/oslo", "/menu"));
}

TEST_F(Search, PageRankOrdersEqualMatchesButDoesNotBeatABetterOne) {
  std::map<std::string, std::string> pages{{"/best", "<title>walrus</title>" + filler("1")},
                                           {"/minor", "walrus " + filler("2")},
                                           {"/popular", "walrus " + filler("3")}};
  for (int fan = 0; fan < 8; ++fan)
    pages[fmt::format("/fan{}", fan)] = filler(std::to_string(fan + 10)) + "<a href=/popular></a>";
  given(pages);
  EXPECT_THAT(crawl.found("walrus"), ElementsAre("/best", "/popular", "/minor"));
  EXPECT_THAT(crawl.found("walrus", {.order = Order::pagerank}), ElementsAre("/popular", "/best", "/minor"));
  EXPECT_THAT(crawl.found("walrus", {.limit = 1, .offset = 1}), ElementsAre("/popular"));
  EXPECT_THAT(crawl.found("walrus", {.offset = 9}), IsEmpty());
}

TEST_F(Search, TheSnippetShowsWhereTheWordsMeet) {
  given({{"/a", "<nav>Menu</nav>A walrus. " + filler("x", 60) + "<p>Two Walruses met a seal.</p>" +
                    filler("y", 60)}});
  const Snippet snippet = Searcher(crawl.db).search("walrus seal", {}).results.at(0).snippet;
  EXPECT_THAT(snippet.text, testing::AllOf(testing::StartsWith("…"), HasSubstr(" Two Walruses met a seal. "),
                                           testing::EndsWith("…")));
  Strings marked;
  for (const auto& [start, length] : snippet.marks) marked.push_back(snippet.text.substr(start, length));
  EXPECT_THAT(marked, ElementsAre("Walruses", "seal"));
}

}  // namespace
}  // namespace ragno::test
