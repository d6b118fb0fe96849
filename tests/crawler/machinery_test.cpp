#include "crawler/policy/machinery.hpp"

#include "crawler/frontier/seeds.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

std::string what_is(const std::string& path, std::string_view software = "", bool has_credentials = false) {
  const Url url = Url::from_user("http://a.test" + path);
  const auto found = machinery_of(url, software, has_credentials);
  if (found) {
    EXPECT_TRUE(matches_wildcards(to_lower(url.text()), to_lower(found->pattern))) << found->pattern;
  }
  return found ? std::string(found->what) : "content";
}

TEST(Machinery, IsKnownByItsUrlAndContentThatLooksLikeItIsNot) {
  EXPECT_EQ(what_is("/index.php?title=A&action=edit"), "an edit link");
  EXPECT_EQ(what_is("/post/?replytocom=7"), "a reply link");
  EXPECT_EQ(what_is("/accounts/logout/"), "a sign-out link");
  EXPECT_EQ(what_is("/wiki/Special:Random", "mediawiki"), "a special page");
  EXPECT_EQ(what_is("/doku.php?id=a&do=revisions"), "a history or diff link");
  EXPECT_EQ(what_is("/docs/api/logout", "", true), "a sign-out link");
  for (const char* path : {"/docs/api/logout", "/login.html", "/about?action=history", "/wiki/Special:Offer",
                           "/edit", "/print-shop/", "/set-language-in-python"})
    EXPECT_EQ(what_is(path), "content") << path;
  EXPECT_EQ(what_is("/doku.php?id=a&do=show", "dokuwiki"), "content");
}

TEST(Machinery, ASignOutUrlIsKnownWhateverElseItsPathIs) {
  for (const char* url : {"https://a.test/wp-login.php?action=logout", "https://a.test/ucp.php?mode=logout"})
    EXPECT_TRUE(is_sign_out_url(Url::parse(url).value(), false)) << url;
  EXPECT_FALSE(is_sign_out_url(Url::parse("https://a.test/wp-json/wp/v2/posts").value(), true));
}

TEST(Machinery, IsLearntFromWhatItYieldsAndCanBeAllowed) {
  MockSite site;
  std::string home;
  for (int i = 0; i < 60; ++i) {
    const std::string path = fmt::format("/{}", i);
    home += links({path});
    site.set(path, page(links({path + "?show=changes", path + "?tab=more"})));
    site.set(path + "?show=changes", page("<meta name=robots content=noindex>" + path));
    site.set(path + "?tab=more", page("more " + path));
  }
  site.set("/", page(home));
  TestCrawl crawl(site);
  crawl.options.politeness.per_host = 1;
  const auto fetched = [&](std::string_view part) {
    return crawl.db.count("SELECT count(*) FROM pages WHERE state = 'ok' AND instr(url, ?)", part);
  };
  crawl.run();
  EXPECT_LT(fetched("show="), 40U);
  EXPECT_EQ(fetched("tab="), 60U);
  EXPECT_THAT(crawl.sql("SELECT DISTINCT reason FROM pages WHERE state = 'skipped'"),
              ElementsAre("trap: /*show=changes* gives only noindex pages"));
  crawl.options.scope.allowed_traps = {{site.url("/*show=changes*")}};
  crawl.run();
  EXPECT_EQ(fetched("show="), 60U);
}

TEST(Machinery, ASignOutLinkIsKnownByItsText) {
  const MockSite site({{"/", page("<a href=/bye>Sign out</a>")}});
  TestCrawl crawl(site);
  crawl.options.scope.has_credentials = true;
  EXPECT_THAT(crawl.run().outcome_of("/bye"), HasSubstr("is a sign-out link"));
  EXPECT_THAT(site.hits("/bye"), IsEmpty());
}

TEST(Seeds, AMistypedOneIsForgottenAndASecondSiteIsNoticed) {
  const MockSite site({{"/docs/", page("walrus")}});
  TestCrawl crawl(site, "/dcos/");
  crawl.run().options.seeds = {Url::from_user(site.url("/docs/"))};
  EXPECT_THAT(forget_mistyped_seeds(crawl.db, crawl.options.seeds), ElementsAre(site.url("/dcos/")));
  EXPECT_THAT(crawl.run().sql("SELECT url FROM pages"), ElementsAre("/docs/"));
  EXPECT_THAT(sites_added_by(crawl.db, {Url::from_user(site.url("/more")), Url::from_user("b.test")}),
              ElementsAre("b.test"));
}

}  // namespace
}  // namespace ragno::test
