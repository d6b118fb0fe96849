// Tests of a crawl's scope, limits, redirects and sitemaps.

#include <fmt/format.h>

#include "base/compression.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

TEST(Crawl, FetchesEachPageOnceOverFewConnections) {
  MockSite site;
  site.on("*", [](const Hit& hit) {
    const auto n = hit.path == "/" ? 0 : to_number<int>(hit.path.substr(1));
    return n ? page(hit.path + links({"/#top", fmt::format("./x/../{}", (*n * 2 % 200) + 1),
                                      fmt::format("/{}", (*n * 2 % 200) + 2)}))
             : status(404);
  });
  TestCrawl crawl(site);
  EXPECT_EQ(crawl.run().nodes().size(), 201U);
  EXPECT_EQ(site.hits().size(), 201U + 3) << "robots.txt, the probe and sitemap.xml";
  EXPECT_LE(site.connections(), 8U);
  EXPECT_EQ(crawl.result.progress.pages, 201U);
}

TEST(Crawl, StaysInScopeButFollowsTheSeedsRedirect) {
  const MockSite other_site;
  const MockSite home({{"/", page(links({"/p", "/away", other_site.url()}))},
                       {"/p", page("p")},
                       {"/away", redirect(other_site.url("/x"))}},
                      "127.0.0.2");
  const MockSite site({{"/", redirect(home.url())}});
  TestCrawl crawl(site);
  EXPECT_THAT(crawl.run().nodes(), ElementsAre(home.url(), home.url("/p")));
  EXPECT_EQ(crawl.outcome_of(other_site.url("/x")), "skipped: out of scope");
  EXPECT_THAT(crawl.refresh().nodes(), ElementsAre(home.url(), home.url("/p")));
  EXPECT_THAT(other_site.hits(), IsEmpty());
}

TEST(Crawl, RemembersItsScopeUntilItIsChanged) {
  const MockSite site(
      {{"/", page(links({"/a", "/x"}))}, {"/a", page(links({"/b"}))}, {"/b", page("b")}, {"/x", page("x")}});
  TestCrawl crawl(site);
  crawl.options.scope = {.max_depth = 1, .exclude = Strings{"/x"}};
  EXPECT_THAT(crawl.run().nodes(), ElementsAre("/", "/a"));
  crawl.options = {};
  EXPECT_THAT(crawl.run().nodes(), ElementsAre("/", "/a"));
  crawl.options.scope = {.max_depth = 2, .exclude = Strings{"/a"}};
  EXPECT_THAT(crawl.run().nodes(), ElementsAre("/", "/x"));
  crawl.options.scope = {.exclude = Strings{}};
  EXPECT_THAT(crawl.run().nodes(), ElementsAre("/", "/a", "/b", "/x"));
}

TEST(Crawl, DepthIsTheShortestPathHoweverLateItIsFound) {
  MockSite site({{"/", page(links({"/slow", "/a"}))},
                 {"/a", page(links({"/b"}))},
                 {"/b", page(links({"/c"}))},
                 {"/c", page(links({"/d"}))},
                 {"/d", page(links({"/e"}))}});
  site.on("/slow", [](const Hit&) {
    std::this_thread::sleep_for(Duration(500));
    return page("slow" + links({"/c"}));
  });
  TestCrawl crawl(site);
  crawl.options.scope.max_depth = 3;
  EXPECT_THAT(crawl.run().sql("SELECT url || depth || state FROM pages WHERE depth > 1 ORDER BY 1"),
              ElementsAre("/b2ok", "/c2ok", "/d3ok", "/e4skipped"));
}

TEST(Crawl, ThePageLimitIsExactAndTheImportantPagesComeFirst) {
  MockSite site({{"/", page(links({"/a", "/b", "/gone"}))},
                 {"/a", page(links({"/1", "/2", "/3", "/4", "/5", "/popular"}))},
                 {"/b", page(links({"/6", "/7", "/popular"}))}});
  for (const char* path : {"/1", "/2", "/3", "/4", "/5", "/6", "/7", "/popular"}) site.set(path, page(path));
  TestCrawl crawl(site);
  crawl.options.max_pages = 3;
  crawl.run().options.max_pages = 4;
  EXPECT_THAT(crawl.run().nodes(), ElementsAre("/", "/a", "/b", "/popular"));
  EXPECT_EQ(crawl.result.stop_reason, StopReason::page_limit);
  crawl.options.max_pages.reset();
  EXPECT_EQ(crawl.run().nodes().size(), 11U);
}

TEST(Crawl, TheTimeLimitLeavesTheRestQueued) {
  MockSite site({{"/", page(links({"/slow"}))}});
  site.on("/slow", drip);
  TestCrawl crawl(site);
  crawl.options.max_time = Duration(1500);
  EXPECT_EQ(crawl.run().outcome_of("/slow"), "queued");
  EXPECT_EQ(crawl.result.stop_reason, StopReason::time_limit);
}

TEST(Redirect, TargetInheritsLinksAndIsTheBaseUrl) {
  const MockSite site({{"/", page(links({"/old", "/meta", "/nowhere"}))},
                       {"/old", redirect("città/")},
                       {"/citt%C3%A0/", page(links({"next"}))},
                       {"/citt%C3%A0/next", page("next")},
                       {"/meta", reply("<meta http-equiv=refresh content='0;url=/old'>")},
                       {"/nowhere", status(301)}});
  TestCrawl crawl(site);
  EXPECT_THAT(crawl.run().edges(), ElementsAre("/ /citt%C3%A0/", "/citt%C3%A0/ /citt%C3%A0/next"));
  EXPECT_THAT(crawl.sql("SELECT url || ' ' || merged_into FROM pages WHERE state = 'merged' ORDER BY 1"),
              ElementsAre("/meta /citt%C3%A0/", "/old /citt%C3%A0/"));
  EXPECT_THAT(crawl.outcome_of("/nowhere"), HasSubstr("bad redirect"));
}

TEST(Redirect, LoopsAndEndlessChainsFail) {
  MockSite site({{"/", page(links({"/a", "/self", "/n"}))},
                 {"/a", redirect("/b")},
                 {"/b", redirect("/a")},
                 {"/self", redirect("/self")}});
  site.on("*",
          [](const Hit& hit) { return hit.path.starts_with("/n") ? redirect(hit.path + "n") : status(404); });
  TestCrawl crawl(site);
  EXPECT_THAT(
      crawl.run().sql("SELECT url || ' ' || reason FROM pages WHERE state = 'failed' ORDER BY 1"),
      ElementsAre("/a redirect loop", "/b redirect loop",
                  '/' + std::string(21, 'n') + " too many redirects: more than 20", "/self redirect loop"));
}

TEST(Redirect, ThatSetsACookieOrSessionIdIsFollowed) {
  MockSite site({{"/", page(links({"/p", "/s"}))},
                 {"/gate", redirect("/p", "Set-Cookie: seen=1")},
                 {"/s", redirect("/s?PHPSESSID=7")},
                 {"/s?PHPSESSID=7", page("s")}});
  site.on("/p", [](const Hit& hit) {
    return hit.headers.get("Cookie") == "seen=1" ? page("in") : redirect("/gate");
  });
  EXPECT_THAT(TestCrawl(site).run().nodes(), ElementsAre("/", "/p", "/s"));
}

TEST(UnlinkedPages, ASitemapCanBeTheSeed) {
  const MockSite site(
      {{"/all.xml", reply("<urlset><url><loc>/p</loc></url></urlset>", "Content-Type: text/xml")},
       {"/p", page("p")}});
  EXPECT_THAT(TestCrawl(site, "/all.xml").run().nodes(), ElementsAre("/p"));
}

TEST(UnlinkedPages, AreFoundThroughSitemapsAndFeeds) {
  const MockSite elsewhere;
  MockSite site(
      {{"/", page("<link rel=alternate type=application/atom+xml href=/feed>")},
       {"/feed", reply("<feed><entry><link href='/fed'/></entry></feed>")},
       {"/index.gz", reply(gzip("<sitemapindex><sitemap><loc>/moved</loc></sitemap></sitemapindex>"),
                           "Content-Type: application/gzip")},
       {"/moved", redirect("/part")},
       {"/part", reply("<urlset><url><loc>/mapped</loc></url></urlset>")},
       {"/fed", page("fed")},
       {"/mapped", page("mapped")},
       {"/listed", page("listed")}});
  site.set("/robots.txt", plain("Sitemap: /index.gz\nSitemap: " + elsewhere.url("/map")));
  site.set("/sitemap.xml", plain(site.url("/listed") + '\n' + elsewhere.url()));
  EXPECT_THAT(TestCrawl(site).run().sql("SELECT url FROM pages WHERE reason ISNULL ORDER BY 1"),
              ElementsAre("/", "/fed", "/listed", "/mapped"));
  EXPECT_THAT(elsewhere.hits(), IsEmpty());
}

}  // namespace
}  // namespace ragno::test
