#include "crawler/policy/robots.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "crawler/extract/directives.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

using namespace std::chrono_literals;

TEST(Robots, OurOwnGroupsReplaceTheWildcardGroup) {
  const RobotsRules rules(
      "User-agent: *\nDisallow: /\n\nUser-agent: x\nUser-agent: Ragno/1.0\nDisallow: /a\nUser-agent: "
      "ragnobot\n"
      "Disallow: /b\nuser-agent: RAGNO\ndisallow: /c # why\nCrawl-delay: 1.5\nSitemap: /map.xml");
  EXPECT_TRUE(rules.allows("/b"));
  EXPECT_FALSE(rules.allows("/a/x"));
  EXPECT_FALSE(rules.allows("/c"));
  EXPECT_EQ(rules.crawl_delay(), 1500ms);
  EXPECT_THAT(rules.sitemaps(), ElementsAre("/map.xml"));
}

TEST(Robots, TheLongestMatchWinsAndAllowWinsATie) {
  const RobotsRules rules(
      "User-agent: *\rDisallow: /d\rAllow: /d/open\rDisallow: /*.pdf$\rAllow: /t\rDisallow: /t\rDisallow: "
      "/città\rDisallow: /%7ejo");
  for (const char* path : {"/d/open/x", "/t", "/a.pdf?x", "/robots.txt"})
    EXPECT_TRUE(rules.allows(path)) << path;
  for (const char* path : {"/dx", "/a/b.pdf", "/citt%c3%a0", "/~jo/"})
    EXPECT_FALSE(rules.allows(path)) << path;
}

TEST(Robots, AGroupWithOnlyADelayTakesNoRulesFromTheNext) {
  EXPECT_TRUE(RobotsRules("User-agent: *\nCrawl-delay: 1\n\nUser-agent: badbot\nDisallow: /").allows("/"));
}

TEST(Robots, IsReadInUtf16Too) {
  EXPECT_FALSE(RobotsRules(as_utf16("User-agent: *\r\nDisallow: /")).allows("/"));
}

/// Takes the next value in protocol buffers' text format: joins adjacent quoted strings and decodes their
/// escapes.
std::string take_quoted(std::string_view& text) {
  std::string value;
  for (text = trim_left(text); text.starts_with('"'); text = trim_left(text.substr(1))) {
    for (text.remove_prefix(1); text.front() != '"'; text.remove_prefix(1)) {
      if (text.front() != '\\') {
        value += text.front();
      } else if (text.remove_prefix(1); text.front() == 'x') {
        value += static_cast<char>((hex_value(text[1]) * 16) + hex_value(text[2]));
        text.remove_prefix(2);
      } else {
        value += contains("nrt", text.front()) ? "\n\r\t"[std::string_view("nrt").find(text.front())]
                                               : text.front();
      }
    }
  }
  return value;
}

TEST(RobotsConformance, StandardCases) {
  const std::string folder = public_data("conformance/robotstxt-spec-test/correctness");
  if (folder.empty()) GTEST_SKIP() << "no conformance files";
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    const std::string text = file.path().extension() == ".textproto" ? contents_of(file.path()) : "";
    std::map<std::string_view, std::string> fields;
    for (std::string_view rest = trim_left(text); !rest.empty(); rest = trim_left(rest)) {
      if (rest.starts_with('#')) {
        take_line(rest);
      } else if (const auto key = take_while(rest, [](char c) { return is_alpha(c) || c == '_'; });
                 !key.empty()) {
        rest = trim_left(rest, ": \n");
        fields[key] = rest.starts_with('"')
                          ? take_quoted(rest)
                          : std::string(take_while(rest, [](char c) { return is_upper(c) || c == '_'; }));
      } else if (rest.remove_prefix(1); rest.data()[-1] == '}' && fields.contains("testurl")) {
        const std::string url = fields.extract("testurl").mapped();
        if (std::exchange(fields["test_type"], "") == "GOOGLE_SPECIFIC") continue;
        // Google leaves escaped letters as they are, which the last example of RFC 9309 §2.2.2 contradicts.
        if (url.ends_with("/baz") && contains(fields["robotstxt"], "%62%61%7A")) continue;
        const std::size_t path = url.find('/', url.find("//") + 2);
        EXPECT_EQ(RobotsRules(fields["robotstxt"], fields["useragent"])
                      .allows(path == kNotFound ? "/" : url.substr(path)),
                  fields["expected_outcome"] == "ALLOWED")
            << file.path().filename() << ' ' << fields["useragent"] << ' ' << url << '\n'
            << fields["robotstxt"];
        ++count;
      }
    }
  }
  EXPECT_EQ(count, 123);
}

TEST(RobotsDirectives, AreTakenOnlyWhenAddressedToUs) {
  const auto read = [](std::string_view list) {
    RobotsDirectives directives;
    directives.add(list);
    return std::pair(directives.noindex, directives.nofollow);
  };
  EXPECT_EQ(read("NONE"), std::pair(true, true));
  EXPECT_EQ(read("noindex max-snippet:0"), std::pair(true, false));
  EXPECT_EQ(read("max-image-preview: none nofollow"), std::pair(false, true));
  EXPECT_EQ(read("ragno: max-image-preview: none"), std::pair(false, false));
  EXPECT_EQ(read("max-image-preview: none, nofollow"), std::pair(false, true));
  EXPECT_EQ(read("otherbot: noindex, nofollow"), std::pair(false, false));
  EXPECT_EQ(read("unavailable_after: Fri, 25 Jun 2100 15:00:00 GMT, noindex"), std::pair(true, false));
  EXPECT_EQ(read("otherbot: nofollow, ragno: noindex"), std::pair(true, false));
}

TEST(RobotsInACrawl, IsFollowedThroughRedirectsAndKeptForADay) {
  MockSite site({{"/robots.txt", redirect("/r")},
                 {"/r", plain("User-agent: *\nDisallow: /no")},
                 {"/", page(links({"/no"}))},
                 {"/no", page("no")}});
  TestCrawl crawl(site);
  EXPECT_EQ(crawl.run().run().outcome_of("/no"), "skipped: robots.txt");
  EXPECT_THAT(site.hits("/no"), IsEmpty());
  EXPECT_EQ(site.hits("/r").size(), 1U);

  site.set("/r", plain(""));
  crawl.db.run("UPDATE host SET robots_fetched_at = robots_fetched_at - ?", Duration(25h));
  EXPECT_EQ(crawl.run().outcome_of("/no"), "ok");
}

TEST(RobotsInACrawl, AServerErrorDisallowsEverythingTemporarily) {
  MockSite site({{"/robots.txt", status(503)}, {"/", page("home")}});
  TestCrawl crawl(site);
  EXPECT_EQ(crawl.run().outcome_of("/"), "failed: robots.txt unavailable: HTTP 503");
  EXPECT_THAT(site.hits("/"), IsEmpty());
  site.set("/robots.txt", status(403));
  EXPECT_EQ(crawl.run().outcome_of("/"), "ok");
}

TEST(RobotsInACrawl, APrivateCrawlDoesNotFollowItOffTheSite) {
  const MockSite other;
  const MockSite site({{"/robots.txt", redirect(other.url("/robots.txt"))}, {"/", page("home")}});
  EXPECT_THAT(TestCrawl(site).run().nodes(), ElementsAre("/"));
  EXPECT_THAT(other.hits(), IsEmpty());
}

TEST(RobotsInACrawl, NoindexAndNofollowAreObeyed) {
  const MockSite site({{"/", page(links({"/a", "/b"}) + "<a rel='external UGC' href=/ad>x</a>")},
                       {"/a", page("<meta name=robots content=noindex>walrus" + links({"/c"}))},
                       {"/b", page("walrus" + links({"/d", "/"}), "X-Robots-Tag: nofollow")},
                       {"/c", page("c")}});
  TestCrawl crawl(site);
  EXPECT_THAT(crawl.run().edges(), ElementsAre("/ /a", "/ /b", "/a /c"));
  EXPECT_THAT(crawl.found("walrus"), ElementsAre("/b"));
  EXPECT_THAT(crawl.sql("SELECT target FROM links WHERE nofollow ORDER BY 1"), ElementsAre("/", "/ad", "/d"));
  EXPECT_EQ(crawl.outcome_of("/d"), "skipped: nofollow");
}

}  // namespace
}  // namespace ragno::test
