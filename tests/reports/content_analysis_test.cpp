#include "reports/integrity.hpp"
#include "reports/site_report.hpp"
#include "tests/support/small_site.hpp"

namespace ragno::test {
namespace {

struct ContentAnalysis : SmallSite {
  Strings report(std::string_view kind) {
    Strings lines;
    for (const Finding& finding : make_report(crawl.db, report_named(kind), {999, 0}).findings)
      lines.push_back(crawl.shortened(finding.url + ": " + finding.problem));
    return lines;
  }
};

Pages with_boilerplate(int count, const std::string& footer) {
  Pages pages;
  for (int page = 0; page < count; ++page) {
    pages[fmt::format("/p{}", page)] = fmt::format(
        "<title>Page {0}</title><div><a href=/p0>Start</a> <a href=/p1>Careers</a></div><div><a "
        "href=/p{1}>Next</a></div>"
        "<p>Own{0} {2}</p><p><a href=/p{3}>Read more</a></p><p>End{0}</p><div>{4}</div>",
        page, (page + 1) % count, filler(std::to_string(page), 6), (page + 3) % count, footer);
  }
  return pages;
}

TEST_F(ContentAnalysis, WhatRepeatsAcrossASiteIsBoilerplate) {
  given(with_boilerplate(8, "Imprint " + filler("legal", 200)));
  expect_found({{"imprint", {}}, {"careers", {"/p1"}}, {"own4", {"/p4"}}});
  EXPECT_THAT(answer("own4").results.at(0).snippet.text, testing::EndsWith(" End4"));
  EXPECT_THAT(crawl.sql("SELECT anchor || navigation FROM links WHERE source LIKE '%/p4'"),
              UnorderedElementsAre("Start1", "Careers1", "Next1", "Read more0"));
  EXPECT_THAT(crawl.sql("SELECT target FROM graph_edges WHERE source LIKE '%/p4' AND NOT navigation"),
              ElementsAre("/p7"));
  EXPECT_THAT(report("duplicates"), IsEmpty());
}

TEST_F(ContentAnalysis, UnchangedPagesFollowANewBoilerplateModel) {
  Pages pages{{"/a", "<title>A</title><p>otter<p>Imprint"}, {"/b", "<title>B</title><p>heron<p>Imprint"}};
  given(pages);
  expect_found({{"imprint", {"/a", "/b"}}});
  pages.merge(with_boilerplate(6, "Imprint"));
  given(pages);
  expect_found({{"imprint", {}}});
  EXPECT_THAT(check_integrity(crawl.db), IsEmpty());
}

TEST_F(ContentAnalysis, MenusMayVaryAndRepeatedValuesAreNotBoilerplate) {
  const Strings names{"Careers", "Press", "Stores", "Returns", "Gifts",
                      "Care",    "Sizes", "Story",  "Help",    "Sale"};
  Pages pages;
  for (int page = 0; page < 10; ++page) {
    std::string menu;
    for (int other = 0; other < 10; ++other)
      menu += other == page ? "" : fmt::format("<a href=/p{}>{}</a> ", other, names[other]);
    pages[fmt::format("/p{}", page)] = fmt::format(
        "<title>Item "
        "{0}</title><div>{1}</div><section><header><h2>own{0}</h2></header></section><p>{2}<table><td>{3}</"
        "table><p>Imprint, as of 2024-01-1{0}",
        page, menu, filler(std::to_string(page), 5), page < 5 ? "Cashmere" : "Linen");
  }
  given(pages);
  expect_found({{"careers", {"/p0"}},
                {"imprint", {}},
                {"own3", {"/p3"}},
                {"cashmere", {"/p0", "/p1", "/p2", "/p3", "/p4"}}});
  EXPECT_THAT(crawl.sql("SELECT target FROM graph_edges WHERE source LIKE '%/p4' AND NOT navigation"),
              IsEmpty());
}

TEST_F(ContentAnalysis, ASiteOfOnlyNearDuplicatesKeepsItsText) {
  Pages pages{
      {"/print", "<title>Guide (print)</title><p>Kingfisher " + filler("guide", 300) + "<p>Printed for you"}};
  for (int release = 1; release <= 12; ++release)
    pages[fmt::format("/v{}", release)] = fmt::format(
        "<title>Guide {0}.0</title><p>Kingfisher {1}<p>Release {0}.", release, filler("guide", 300));
  given(pages);
  EXPECT_THAT(answer("kingfisher").results.at(0).duplicates, testing::SizeIs(12));
}

TEST_F(ContentAnalysis, RingsAndCliquesAreFarms) {
  Pages pages{{"/guestbook", "<a href=/a></a><a href=/b></a>"}};
  for (int i = 0; i < 20; ++i) {
    pages[fmt::format("/honest{}", i)] = filler(std::to_string(-i - 1));
    pages["/a!"] += fmt::format("<a href=/ring{}></a>", i);
    pages[fmt::format("/ring{}!", i)] =
        filler(std::to_string(i)) + "<p>" +
        links({"/a", fmt::format("/ring{}", (i + 1) % 20), fmt::format("/ring{}", (i + 2) % 20),
               fmt::format("/ring{}", (i + 3) % 20)});
    std::string& member = pages[fmt::format("/clique{}!", i)] =
        filler(std::to_string(i + 50)) + "<p>" + links({"/b"});
    for (int other = 0; other < 20; ++other) member += links({fmt::format("/clique{}", other)});
  }
  pages["/b!"] = "target" + links({"/clique7"});
  given(pages);
  EXPECT_THAT(report("spam"), testing::IsSupersetOf({HasSubstr("/a: link farm: lifted by 20"),
                                                     HasSubstr("/clique3: link farm")}));
}

TEST_F(ContentAnalysis, OnlyTheMainElementCountsIfThereIsOne) {
  given({{"/a", "<h1>Otters</h1><div>sidebar <a href=/b>x</a></div><main>river</main>"},
         {"/b", "<main></main>heron"}});
  expect_found({{"otter river", {"/a"}}, {"sidebar", {}}, {"heron", {"/b"}}});
  EXPECT_THAT(crawl.sql("SELECT navigation FROM links WHERE anchor = 'x'"), ElementsAre("1"));
}

TEST_F(ContentAnalysis, NearDuplicatesFoldIntoTheBestRanked) {
  Pages pages{{"/other", "<title>Other</title>kingfisher <a href=/v2></a>" + filler("other", 300)}};
  for (int release = 1; release <= 4; ++release)
    pages[fmt::format("/v{}", release)] =
        fmt::format("<title>Guide {0}</title><p>Kingfisher {1}<p>Release {0}", release, filler("guide", 300));
  given(pages);
  const SearchAnswer folded = answer("kingfisher");
  EXPECT_EQ(folded.total, 2U);
  EXPECT_EQ(folded.results.at(0).url, site.url("/v2"));
  EXPECT_THAT(folded.results.at(0).duplicates,
              ElementsAre(site.url("/v1"), site.url("/v3"), site.url("/v4")));
  expect_found({{"\"release 3\"", {"/v3"}}});
  EXPECT_THAT(report("duplicates"), ElementsAre("/v1: near-duplicate of /v2", "/v3: near-duplicate of /v2",
                                                "/v4: near-duplicate of /v2"));
}

TEST_F(ContentAnalysis, StuffingAndHiddenTextAreDemotedWithTheReason) {
  std::string stuffing;
  for (int i = 0; i < 30; ++i) stuffing += "cheap lighthouse tours, best lighthouse deals ";
  std::string refrain;
  for (int i = 0; i < 40; ++i) refrain += "cheap lighthouse casino bonus<br>";
  const auto hiding = [](std::string_view before, std::string_view attributes) {
    return fmt::format("{}<title>Lighthouse</title><p>A lighthouse<div {}>walrus {}</div>", before,
                       attributes, filler(attributes));
  };
  given({{"/honest", "A lighthouse " + filler("a", 200)},
         {"/stuffed", "<p>" + filler("b") + "<p>" + stuffing},
         {"/refrain", refrain},
         {"/code", "<pre>" + stuffing + "</pre>"},
         {"/none", hiding("", "style='display: none'")},
         {"/white", hiding("", "style='color:#FFF'")},
         {"/tiny", hiding("<style>.x { font-size: 0 }</style>", "class=x")},
         {"/away", hiding("", "style='position:absolute;left:-9999px'")},
         {"/tab", hiding("<script></script>", "id=tab style='display:none'")},
         {"/dark", hiding("<body bgcolor=black>", "style='color:white'")}});
  using testing::StartsWith;
  EXPECT_THAT(report("spam"),
              ElementsAre(StartsWith("/away: hidden text: 31 words"), StartsWith("/none: hidden"),
                          StartsWith("/refrain: keyword stuffing"),
                          StartsWith("/stuffed: keyword stuffing: \"lighthouse\" 60 times"),
                          StartsWith("/tiny: hidden"), StartsWith("/white: hidden")));
  const Strings found = crawl.found("lighthouse");
  ASSERT_GE(found.size(), 4U);
  EXPECT_THAT(Strings(found.begin(), found.begin() + 4),
              UnorderedElementsAre("/honest", "/code", "/tab", "/dark"));
  expect_found({{"walrus", {"/tab", "/dark"}}});
}

TEST_F(ContentAnalysis, AFarmIsDemotedAndAPopularPageIsNot) {
  Pages pages{{"/honest", "walrus " + filler("a")},
              {"/target!", "walrus " + filler("b")},
              {"/guestbook", "<a href=/target></a>"}};
  for (int i = 0; i < 30; ++i) {
    pages[fmt::format("/farm{}!", i)] = filler(std::to_string(i)) + "<p><a href=/target></a>";
    pages["/target!"] += fmt::format("<p><a href=/farm{}></a>", i);
    if (i < 12) pages[fmt::format("/fan{}", i)] = filler(std::to_string(-i - 1)) + "<p><a href=/honest></a>";
  }
  given(pages);
  EXPECT_THAT(crawl.found("walrus", {.order = Order::pagerank}), ElementsAre("/target", "/honest"));
  EXPECT_THAT(crawl.found("walrus"), ElementsAre("/honest", "/target"));
  const Strings listed = report("spam");
  ASSERT_EQ(listed.size(), 31U);
  EXPECT_THAT(listed[0], testing::StartsWith("/target: link farm: lifted by 30 pages"));
  EXPECT_EQ(listed[1], "/farm0: link farm: it lifts /target");
}

}  // namespace
}  // namespace ragno::test
