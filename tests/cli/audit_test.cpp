#include <map>

#include "crawler/extract/css_references.hpp"
#include "tests/cli/cli.hpp"

namespace ragno::test {
namespace {

using testing::Not;

struct Audit : Cli {
  /// Returns the findings of one severity, each as "check path".
  Strings audit(const Strings& flags = {}, std::string_view severity = "error") {
    Strings arguments{"audit", site.url(), "--json", "--retries", "0"};
    arguments.insert(arguments.end(), flags.begin(), flags.end());
    const Outcome outcome = ragno(arguments);
    status_code = outcome.status;
    report = nlohmann::json::parse(outcome.out);
    return of_severity(severity);
  }

  Strings of_severity(std::string_view severity) const {
    Strings found;
    for (const auto& it : report["findings"]) {
      const std::string url = it["url"];
      if (it["severity"] == severity)
        found.push_back(it["check"].get<std::string>() + ' ' +
                        (url.starts_with(site.url()) ? url.substr(site.url("").size()) : url));
    }
    return found;
  }

  static std::string titled(const std::string& title, std::string_view content = "") {
    return page("<title>" + title + "</title>" + std::string(content));
  }

  const std::string picture = reply("GIF89a", "Content-Type: image/gif");
  MockSite site{{{"/ok.gif", picture}}};
  nlohmann::json report;
  int status_code = 0;
};

TEST_F(Audit, FindsEveryKindOfBrokenThing) {
  site.set("/", page(R"html(<link rel=stylesheet href=/a.css><script src=/no.js></script>
    <picture><source srcset="/ok.gif, /no,1.png 2x"><img src=/soft.png></picture>
    <video poster=/poster.png><source src=/no.mp4></video><iframe src=/frame></iframe>
    <p style="background: url('/inline.png')"><a href=/gone>Price <b>list</b></a>
    <a rel=nofollow href=/unfollowed></a><a rel=nofollow href=/aside#no></a><a href=/moved#no></a>
    <a href=#none></a><a href=/loop></a><a href="http://exa mple/"></a>
    <a class=new href="/w?title=X&action=edit&redlink=1">X</a>)html"));
  site.set("/a.css", reply("@import 'b.css'; @import url(/no.css);", "Content-Type: text/css"));
  site.set("/b.css", reply("@import 'a.css'; a { background: url(deep.png) } @font-face { src: url(f.eot), "
                           "url(f.woff2), url(f.ttf) }",
                           "Content-Type: text/css"));
  site.set("/soft.png", reply("<!doctype html><p>Welcome"));
  site.set("/aside", page("aside"));
  site.set("/moved", redirect("/p"));
  site.set("/p", page("p"));
  site.set("/loop", redirect("/loop"));
  EXPECT_THAT(audit(), UnorderedElementsAre(
                           "script /no.js", "image /no,1.png", "image /soft.png", "image /poster.png",
                           "media /no.mp4", "frame /frame", "image /inline.png", "link /gone",
                           "link /unfollowed", "fragment /aside#no", "fragment /moved#no", "fragment /#none",
                           "link /loop", "link http://exa mple/", "link /w?title=X&action=edit&redlink=1",
                           "style /no.css", "image /deep.png", "font /f.woff2"));
  EXPECT_EQ(status_code, 3);
  EXPECT_THAT(report.dump(), HasSubstr(R"("anchors":["Price list"])"));
  EXPECT_EQ(json({"top", "--top", "0"}).dump().find("aside"), kNotFound) << "only the crawl makes nodes";
  EXPECT_THAT(ragno({"report", "broken", "--output", "-"}).out, HasSubstr("Price list"));
}

TEST_F(Audit, BlamesNothingThatWorksForAVisitor) {
  site.set("/robots.txt", plain("User-agent: *\nDisallow: /closed"));
  site.set("/",
           page(links({"#", "#top", "#!", "/p#old", "/p#caff%C3%A8", "/p#:~:text=a", "/own#any", "/app#tab=2",
                       "/app#usage", "/doc.txt#L3", "/private", "/closed", "mailto:a@b.test",
                       "javascript:void(0)"}) +
                R"html(<a rel=nofollow href=/logout></a><template><img src=/t.png></template><img src="{{x}}">
                        <img src=/big.gif><link rel=icon href=/no.ico><a href=#menu role=button></a>
                        <style>/* url(/c.png) */ a { content: "url(/s.png)"; fill: url(#g) }</style>)html"));
  site.set("/p", page("<a name=old></a><h2 id=caffè>x</h2>"));
  site.set("/own", redirect("/p#old"));
  site.set("/app", page("<script src=/ok.gif></script><h2>Usage</h2>"));
  site.set("/doc.txt", plain(filler("doc")));
  site.set("/private", status(401));
  site.on("/big.gif", [](const Hit& hit) {
    return hit.method == "HEAD" ? status(405) : reply(std::string(20 << 20, 'x'), "Content-Type: image/gif");
  });
  EXPECT_THAT(audit(), IsEmpty());
  EXPECT_EQ(status_code, 0);
  for (const char* path : {"/closed", "/logout"}) EXPECT_THAT(site.hits(path), IsEmpty());
  EXPECT_THAT(report["not_checked"].dump(), HasSubstr("robots.txt"));
}

TEST_F(Audit, ChecksOtherSitesOnceWhenAskedAndWithoutCredentials) {
  MockSite other({{"/ok", page(links({"/further"}))},
                  {"/guarded", status(403)},
                  {"/down", status(500)},
                  {"/moved", redirect("/ok")}},
                 "127.0.0.3");
  const std::string out = links({other.url("/ok"), other.url("/ok#x"), other.url("/gone"),
                                 other.url("/guarded"), other.url("/down"), other.url("/moved")});
  site.set("/", page(out + links({"/p"})));
  site.set("/p", page(out));
  audit();
  EXPECT_THAT(audit({"--external"}), IsEmpty());
  EXPECT_EQ(other.connections(), 0U) << "the address guard holds";
  for (int round = 0; round < 2; ++round)
    EXPECT_THAT(audit({"--external", "--allow-private", "--auth", "a:b"}),
                ElementsAre("external " + other.url("/gone")));
  EXPECT_THAT(of_severity("warning"),
              testing::IsSupersetOf({"external " + other.url("/guarded"), "external " + other.url("/down")}));
  ASSERT_EQ(other.hits("/ok").size(), 1U);
  EXPECT_EQ(other.hits("/ok")[0].headers.get("Authorization"), "");
  EXPECT_THAT(other.hits("/further"), IsEmpty());
  audit();
  EXPECT_THAT(report["mended"], IsEmpty()) << "what was not checked is not mended";
}

TEST_F(Audit, WarnsOfTitlesRedirectChainsCanonicalsHreflangAndSitemaps) {
  site.set("/",
           titled("Home", links({"/a", "/b", "/hop", "/it", "/untitled"}) +
                              "<form action=/find></form><link rel=manifest href=/m.json><link rel=alternate "
                              "hreflang=it href=/it><link rel=alternate hreflang=en_GB href=/b>"));
  site.set("/a", titled("Same", "<link rel=canonical href=/nowhere>"));
  site.set("/b", titled("Same", "b"));
  site.set("/it", titled("Casa"));
  site.set("/untitled", reply("<h1>Heading</h1>" + filler("u")));
  site.set("/alone", titled("Alone"));
  site.set("/hop", redirect("/hop2"));
  site.set("/hop2", redirect("/a"));
  site.set("/sitemap.xml",
           reply(fmt::format("<urlset><url><loc>{0}alone</loc></url><url><loc>{0}lost</loc></url></urlset>",
                             site.url()),
                 "Content-Type: text/xml"));
  EXPECT_THAT(audit({}, "warning"),
              testing::IsSupersetOf({"link /find", "link /m.json", "title /a", "title /untitled",
                                     "redirect /hop", "canonical /nowhere", "hreflang /it", "hreflang /b",
                                     "sitemap /lost", "orphan /alone"}));
  EXPECT_EQ(status_code, 0);
  audit({"--fail-on", "warning"});
  EXPECT_EQ(status_code, 3);
}

TEST_F(Audit, OrdersByPageRankAndTellsWhatIsNewMendedAndSetAside) {
  site.set("/", page(links({"/p", "/q", "/z-gone"})));
  site.set("/p", page(links({"/", "/a-gone"})));
  site.set("/q", page(links({"/"})));
  EXPECT_THAT(audit(), ElementsAre("link /z-gone", "link /a-gone"));
  site.set("/a-gone", page("back"));
  site.set("/q", page(links({"/"}) + "<img src=/old/x.png><img src=/new.png>"));
  EXPECT_THAT(audit({"--set-aside", "image /old/*", "--set-aside", "script /new.png"}),
              ElementsAre("link /z-gone", "image /new.png"));
  EXPECT_EQ(report["findings"][0]["new"], false);
  EXPECT_EQ(report["findings"][1]["new"], true);
  EXPECT_EQ(report["mended"][0]["url"], site.url("/a-gone"));
  EXPECT_EQ(report["set_aside"], 1);
}

TEST_F(Audit, FilesKeepCrawledTextAsText) {
  site.set("/", page("<a href=/gone>=1+1 &lt;b id=marker&gt;</a>"));
  const std::string name = new_path();
  for (const char* suffix : {".html", ".csv"}) audit({"--output", name + suffix});
  EXPECT_THAT(contents_of(name + ".html"),
              testing::AllOf(HasSubstr("marker"), Not(HasSubstr("<b id=marker"))));
  EXPECT_THAT(contents_of(name + ".csv"), HasSubstr("'=1+1"));
  EXPECT_THAT(ragno({"audit", site.url(), "--output", name + ".csv"}).out,
              HasSubstr("All findings are in " + name));
  for (const char* wrong : {"report.pdf", "json"})
    expect_refusal({"audit", "--output", wrong}, 2, "must end in");
  expect_refusal({"audit", "--set-aside", "fragmnt *"}, 2, "none of the checks");
}

TEST(CssReferences, AreReadAsABrowserReadsThem) {
  Strings urls;
  for (
      const Reference& it : references_in_css(
          R"(@namespace url(n); @import "a\2e css" print; b { c: URL( 'x)y' ), url(p\ q) } d { e: myurl(no) } url()"))
    urls.push_back(it.url);
  EXPECT_THAT(urls, ElementsAre("a.css", "x)y", "p q"));
  EXPECT_THAT(urls_in_srcset(" a.png 1x,b,c.png 100w , d.png,, e.png"),
              ElementsAre("a.png", "b,c.png", "d.png", "e.png"));
}

}  // namespace
}  // namespace ragno::test
