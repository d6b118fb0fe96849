#include <filesystem>

#include <curl/curl.h>
#include <fmt/format.h>

#include "crawler/fetch/cookie_jar.hpp"
#include "crawler/fetch/trust_store.hpp"
#include "crawler/policy/robots.hpp"
#include "crawler/warc/export.hpp"
#include "crawler/warc/import.hpp"
#include "tests/support/http_client.hpp"
#include "tests/support/program.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

TEST(Requests, AskForHtmlUnlessTheUserAsksForSomethingElse) {
  const MockSite site({{"/", page("a")}});
  TestCrawl crawl(site);
  crawl.run();
  EXPECT_THAT(site.hits("/").back().headers.all("Accept"),
              ElementsAre(testing::AllOf(testing::StartsWith("text/html"), HasSubstr("*/*"))));
  crawl.options.fetch.headers = {"accept: text/plain"};
  crawl.refresh();
  EXPECT_THAT(site.hits("/").back().headers.all("Accept"), ElementsAre("text/plain"));
}

TEST(Requests, AnOverlongHeaderLineIsNamed) {
  const MockSite site(
      {{"/", page(links({"/p"}))}, {"/p", page("p", "X-Long: " + std::string(120'000, 'x'))}});
  TestCrawl crawl(site);
  crawl.options.retries = 0;
  EXPECT_THAT(crawl.run().sql("SELECT detail FROM url WHERE state = 'failed' AND NOT kind"),
              ElementsAre("a header line of more than 100 KB"));
}

TEST(Cookies, OfTheUserAndOfTheSiteShareOneField) {
  const MockSite site(
      {{"/", page(links({"/p"}), "Set-Cookie: csrf=1\r\nSet-Cookie: id=new")}, {"/p", page("p")}});
  TestCrawl crawl(site);
  crawl.options.fetch.headers = {"Cookie: session=s3; id=old", "cookie: more=2"};
  crawl.run();
  EXPECT_THAT(site.hits("/p").at(0).headers.all("Cookie"), ElementsAre("session=s3; more=2; csrf=1; id=new"));
}

TEST(Cookies, AreAllSentPastEightKilobytes) {
  const std::string value(3000, 'x');
  const MockSite site(
      {{"/", page(links({"/p"}),
                  fmt::format("Set-Cookie: d={0}\r\nSet-Cookie: e={0}\r\nSet-Cookie: f={0}", value))},
       {"/p", page("p")}});
  TestCrawl crawl(site);
  std::string file;
  for (const char name : {'a', 'b', 'c'})
    file += fmt::format("127.0.0.1\tFALSE\t/\tFALSE\t0\t{}\t{}\n", name, value);
  crawl.options.fetch.cookie_file = saved(file);
  crawl.run();
  EXPECT_EQ(site.hits("/p").at(0).headers.get("Cookie"),
            fmt::format("a={0}; b={0}; c={0}; d={0}; e={0}; f={0}", value));
}

struct Jar : testing::Test {
  void set(std::string_view url, std::string_view header) {
    if (auto cookie = Cookie::from_header(header, Url::from_user(url))) jar.store(std::move(*cookie));
  }
  std::string sent_to(std::string_view url) const { return jar.header_for(Url::from_user(url)); }

  CookieJar jar;
};

TEST_F(Jar, KeepsToDomainsPathsAndSchemes) {
  for (const char* header :
       {"host=1; Path=/", "site=1; path=/; Domain=.A.co.uk", "folder=1", "tls=1; Secure; Path=/",
        "suffix=1; Domain=co.uk; Path=/", "other=1; Domain=b.co.uk; Path=/", "nameless"})
    set("https://www.a.co.uk/docs/page", header);
  EXPECT_EQ(sent_to("https://www.a.co.uk/docs"), "folder=1; host=1; tls=1; site=1");
  EXPECT_EQ(sent_to("http://www.a.co.uk/docsx"), "host=1; site=1");
  EXPECT_EQ(sent_to("https://x.www.a.co.uk/"), "site=1");
  EXPECT_EQ(sent_to("https://b.co.uk/") + sent_to("https://xa.co.uk/"), "");
  set("http://127.0.0.1/", "address=1; Domain=0.0.1");
  EXPECT_EQ(sent_to("http://127.0.0.1/"), "");
}

TEST_F(Jar, ReplacesAndExpires) {
  for (const char* header :
       {"a=1", "b=1", "c=1", "a=2", "b=; Max-Age=0", "c=; Expires=Thu, 01 Jan 1970 00:00:00 GMT",
        "d=1; Max-Age=60; Expires=Thu, 01-Jan-1998 00:00:00 GMT"})
    set("a.test", header);
  EXPECT_EQ(sent_to("a.test"), "a=2; d=1");
}

TEST_F(Jar, ACookieForEachPageDoesNotPushOutTheSession) {
  set("a.test", "session=1");
  for (int i = 0; i < 2000; ++i) set("a.test", fmt::format("seen{}=1", i));
  EXPECT_THAT(sent_to("a.test"),
              testing::AllOf(testing::StartsWith("session=1;"), testing::EndsWith("seen1999=1"),
                             testing::SizeIs(testing::Lt(8000))));
}

/// Returns the Cookie field that a page gets which is crawled after `/switch` has given `response`.
std::string cookies_after_switch(const std::string& response, std::string_view seed_headers = "") {
  const MockSite site({{"/", page(links({"/switch", "/1"}), seed_headers)},
                       {"/switch", response},
                       {"/it/", page("it", "Set-Cookie: lang=it; Path=/")},
                       {"/1", page(links({"/2"}))},
                       {"/2", page(links({"/3"}))},
                       {"/3", page("3")}});
  TestCrawl crawl(site);
  crawl.options.politeness.per_host = 1;
  crawl.run();
  return std::string(site.hits("/3").at(0).headers.get("Cookie"));
}

TEST(LanguageCookie, OfASwitchIsIgnored) {
  for (const std::string cookie : {"lang=it", "django_language=it", "NEXT_LOCALE=it", "i18n_redirected=it",
                                   "siteLang=it", ".AspNetCore.Culture=c%3Dit", "5f3a9c=it-IT"}) {
    EXPECT_EQ(cookies_after_switch(redirect("/", "Set-Cookie: " + cookie)), "") << cookie;
  }
  EXPECT_EQ(cookies_after_switch(page("ciao", "Set-Cookie: lang=it")), "");
  EXPECT_EQ(cookies_after_switch(redirect("/it/")), "");
  EXPECT_EQ(cookies_after_switch(redirect("/", "Set-Cookie: lang=it"), "Set-Cookie: lang=en"), "lang=en");
  EXPECT_EQ(cookies_after_switch(redirect("/", "Set-Cookie: golang_session=7")), "golang_session=7");
}

TEST(LanguageCookie, IsKeptIfAPageRedirectsUntilItIsSet) {
  for (const std::string& closed : {redirect("/p", "Set-Cookie: lang=en"), redirect("/gate")}) {
    MockSite site({{"/", page(links({"/p"}))}, {"/gate", redirect("/p", "Set-Cookie: lang=en")}});
    site.on("/p",
            [&](const Hit& hit) { return hit.headers.get("Cookie") == "lang=en" ? page("in") : closed; });
    EXPECT_THAT(TestCrawl(site).run().nodes(), ElementsAre("/", "/p"));
  }
}

TEST(TrustStore, AddsToTheSystemsCertificates) {
  curl_global_init(CURL_GLOBAL_DEFAULT);
  const TrustStore system("");
  if (!system.has_system_certificates()) GTEST_SKIP() << "libcurl has no bundle";
  const std::string own = "-----BEGIN CERTIFICATE-----\nown\n-----END CERTIFICATE-----";
  const TrustStore joined(saved(own));
  const std::string bundle = contents_of(joined.bundle());
  EXPECT_TRUE(bundle.starts_with(own + '\n'));
  EXPECT_TRUE(contains(bundle, trim(contents_of(system.bundle()))));
}

struct Tls : testing::Test {
  Tls() { make_certificate(key, certificate); }

  std::string key = new_path();
  std::string certificate = new_path();
};

/// Python's TLS sockets close without close_notify.
TEST_F(Tls, ABodyMayEndWithoutCloseNotify) {
  const Process server({"python3", "-uc", R"(
import socket, ssl, sys
context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
context.load_cert_chain(*sys.argv[1:])
listener = socket.create_server(("127.0.0.1", 0))
print(listener.getsockname()[1])
answers = {b"/": b"200 OK\r\nContent-Type: text/html\r\n\r\nwalrus <a href=/cut>more</a>",
           b"/cut": b"200 OK\r\nContent-Type: text/html\r\nContent-Length: 99\r\n\r\nseal"}
while True:
    with context.wrap_socket(listener.accept()[0], server_side=True) as client:
        client.sendall(b"HTTP/1.0 " + answers.get(client.recv(9999).split()[1], b"404 No\r\n\r\n"))
)",
                        certificate, key});
  ASSERT_TRUE(eventually([&] { return contains(server.output(), '\n'); }));
  const std::string origin = fmt::format("https://127.0.0.1:{}", trim(server.output()));
  const MockSite unused;
  TestCrawl crawl(unused);
  crawl.options.seeds = {Url::from_user(origin)};
  crawl.options.fetch.ca_file = certificate;
  crawl.options.retries = 0;
  EXPECT_EQ(crawl.run().outcome_of(origin + "/"), "ok");
  EXPECT_THAT(crawl.outcome_of(origin + "/cut"), testing::StartsWith("ok: incomplete"));
}

/// The stall depends on timing, so the site is crawled several times.
TEST_F(Tls, AnAbandonedHttp2BodyDoesNotStallOtherStreams) {
  const std::filesystem::path folder = new_path();
  std::filesystem::create_directory(folder);
  Strings paths;
  for (int i = 0; i < 60; ++i) {
    const bool is_page = i % 3 != 0;
    paths.push_back(fmt::format("{}{}", i, is_page ? ".html" : ""));
    const std::string body =
        is_page ? html(filler(paths.back(), 5000)) : std::string(i * 20'000 + 5000, '\0');
    std::filesystem::rename(saved(body), folder / paths.back());
  }
  std::filesystem::rename(saved(html(links(paths))), folder / "index.html");
  const std::string port = std::to_string(free_port());
  const Process server(
      {"/usr/sbin/nghttpd", "--address=127.0.0.1", "--htdocs=" + folder.string(), port, key, certificate});
  ASSERT_TRUE(eventually([&] { return message_of([&] { Client(std::stoi(port)); }) == "nothing thrown"; }));
  for (int round = 0; round < 3; ++round) {
    const MockSite unused;
    TestCrawl crawl(unused);
    crawl.options.seeds = {Url::from_user("127.0.0.1:" + port)};
    crawl.options.fetch.ca_file = certificate;
    crawl.options.retries = 0;
    ASSERT_EQ(crawl.run().nodes().size(), 41U);
  }
}

TEST(RobotsTxt, AnEscapedLetterIsThatLetter) {
  EXPECT_FALSE(RobotsRules("User-agent: *\nDisallow: /foo/bar/baz").allows("/foo/bar/%62%61%7A"));
  EXPECT_FALSE(RobotsRules("User-agent: *\nDisallow: /%62%61%7a%31").allows("/baz1"));
  EXPECT_TRUE(RobotsRules("User-agent: *\nDisallow: /a/b").allows("/a%2Fb"));
}

TEST(RobotsTxt, SitemapLinesAreReadAsPeopleTypeThem) {
  for (const char* line : {"Site-map: http://a.test/s.xml", "SITEMAPS : http://a.test/s.xml # all",
                           "Sitemap http://a.test/s.xml", "site map:\thttp://a.test/s.xml",
                           "Sitemap: \"http://a.test/s.xml\"", "Sitemap: <http://a.test/s.xml>",
                           "Sitemap = 'http://a.test/s.xml';", "Sitemap: “http://a.test/s.xml”",
                           "Sitemap-index: http://a.test/s.xml", "Sitemap: http://a.test/s.xml (daily)"}) {
    EXPECT_THAT(RobotsRules(line).sitemaps(), ElementsAre("http://a.test/s.xml")) << line;
  }
  EXPECT_THAT(RobotsRules("Sitemap: http://a.test/a,https://a.test/b /c.xml, a.test/d.xml").sitemaps(),
              ElementsAre("http://a.test/a", "https://a.test/b", "/c.xml", "a.test/d.xml"));
  EXPECT_THAT(RobotsRules("Sitemap: /my map.xml?of=a,b").sitemaps(), ElementsAre("/my map.xml?of=a,b"));
  EXPECT_THAT(RobotsRules("Sitemap:\n# Sitemap: /a.xml\nSitemapper: /b.xml").sitemaps(), IsEmpty());
}

struct Archive : testing::Test {
  /// `fields` are whole lines.
  std::string record(std::string_view type, std::string_view path, int year, const std::string& block,
                     std::string_view fields = "") const {
    return fmt::format(
        "WARC/1.1\r\nWARC-Type: {}\r\nWARC-Target-URI: {}\r\nWARC-Date: "
        "{}-01-01T00:00:00Z\r\n{}Content-Length: "
        "{}\r\n\r\n{}\r\n\r\n",
        type, site.url(path), year, fields, block.size(), block);
  }
  std::string revisit(std::string_view path, const std::string& fields) const {
    return record("revisit", path, 2023, "HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n",
                  fields + "\r\nWARC-Truncated: length\r\n");
  }
  std::string version_of(int year) const {
    return fmt::format("WARC-Refers-To-Target-URI: {}\r\nWARC-Refers-To-Date: {}-01-01T00:00:00Z",
                       site.url("/a"), year);
  }
  /// Each import has a connection of its own, as each run of the program has.
  void import(const std::string& records) {
    Database db(crawl.db.path());
    import_warc(db, saved(records), 1'000'000);
    crawl.index_and_rank();
  }

  MockSite site;
  TestCrawl crawl{site};
};

TEST_F(Archive, ATruncatedRecordIsIncompleteUntilItIsCrawled) {
  site.on("/", [](const Hit& hit) {
    return hit.headers.get("If-None-Match").empty() ? page("walrus zebra") : status(304);
  });
  const std::string start = reply("<p>walrus", "ETag: \"1\"");
  import(record("response", "/", 2020, start, "WARC-Truncated: length\r\n"));
  EXPECT_THAT(crawl.outcome_of("/"), testing::StartsWith("ok: incomplete"));

  const std::string exported = written_by([&](OutputFile& output) { export_warc(crawl.db, output, false); });
  EXPECT_THAT(contents_of(exported), HasSubstr("WARC-Truncated"));

  EXPECT_THAT(crawl.run().found("zebra"), ElementsAre("/"));
  import(record("response", "/", 2090, start, "WARC-Truncated: time\r\n"));
  EXPECT_THAT(crawl.found("zebra"), ElementsAre("/")) << "a part must not replace the whole";
}

TEST_F(Archive, ARevisitGetsTheVersionThatItNames) {
  const std::string older = record("response", "/a", 2020, page("older"),
                                   "WARC-Record-ID: <urn:x:1>\r\nWARC-Payload-Digest: sha1:OLD\r\n");
  const std::string newer =
      record("response", "/a", 2021, page("newer"), "WARC-Payload-Digest: sha1:NEW\r\n");
  int count = 0;
  for (const std::string& originals : {older + newer, newer + older}) {
    for (const std::string& fields :
         Strings{version_of(2020), "WARC-Refers-To: <urn:x:1>", "WARC-Payload-Digest: sha1:OLD"}) {
      const std::string path = fmt::format("/b{}", ++count);
      import(originals + revisit(path, fields));
      EXPECT_THAT(crawl.outcome_of(path), testing::AnyOf("ok", testing::StartsWith("merged"))) << fields;
    }
  }
  EXPECT_THAT(crawl.found("older"), ElementsAre("/b1"));
  EXPECT_THAT(crawl.nodes(), ElementsAre("/a", "/b1"));

  import(revisit("/gone", version_of(2019)) + revisit("/same", version_of(2021)));
  EXPECT_THAT(
      crawl.sql("SELECT url || ' ' || merged_into FROM pages WHERE url LIKE '%/gone' OR url LIKE '%/same'"),
      ElementsAre("/same /a"));
}

}  // namespace
}  // namespace ragno::test
