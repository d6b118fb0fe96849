#include "crawler/extract/parse.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "base/compression.hpp"
#include "base/page_coder.hpp"
#include "crawler/extract/charset.hpp"
#include "schema/json_array.hpp"
#include "tests/support/mock_site.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

using namespace std::string_literals;

ParseResult parse_result_of(std::string body, std::string_view headers = "Content-Type: text/html") {
  return parse_body({"http://a.test/d/p", Headers(headers), std::move(body), 1'000'000});
}

std::string text_of(const ParseResult& parsed) {
  return parsed.problem ? parsed.problem.text() : PageCoder().text_in(parsed.packed);
}

Strings links_of(const ParseResult& parsed) {
  Strings lines;
  for (const Link& link : parsed.links) {
    for (const auto& anchor : parse_json_strings(link.anchors))
      lines.push_back(link.target.substr(13) + (link.navigation ? " nav " : " ") + anchor);
  }
  return lines;
}

TEST(Html, TextComesInBlocksOfTheirKind) {
  const ParseResult parsed = parse_result_of(
      "<html lang=it-CH><title> A\n&amp; B "
      "</title><style>p{}</style><header><h1>Top</h1>menu</header><svg><title>icon</title></svg>"
      "<main><header>by "
      "me</header><p>un<b>bro</b>ken<br>line<script>no</script><table><td>x<td>y</table><template>no</"
      "template></main>");
  EXPECT_EQ(parsed.title, "A & B");
  EXPECT_EQ(parsed.language, "it");
  EXPECT_EQ(text_of(parsed), "hTop\t-\nnmenu\nbby me\nbunbroken\nbline\nex\ney\n");
}

TEST(Html, LinksAreResolvedAndGrouped) {
  EXPECT_THAT(
      links_of(
          parse_result_of("<a href=x#1>one</a><base href=/base/><a href='x#2'>one</a><a href=./x><img "
                          "alt=two></a><nav><a href=x title=menu></a></nav>"
                          "<a b b href=/repeat>r</a><a data-href=/not>n</a><area href=/map alt=m><iframe "
                          "src=/frame></iframe><a href=mailto:a>m</a>")),
      ElementsAre("/base/x one", "/base/x two", "/base/x nav menu", "/repeat r", "/map m", "/frame "));
}

TEST(Html, ARefreshRedirectsOnlyIfPromptAndUnconditional) {
  const auto target = [](std::string_view markup) { return parse_result_of(std::string(markup)).redirect; };
  EXPECT_EQ(target("<meta http-equiv=REFRESH content=\"5 ; URL = 'new'\">"), "http://a.test/d/new");
  EXPECT_EQ(target("<meta http-equiv=refresh content='6;url=new'>"), "");
  EXPECT_EQ(target("<meta http-equiv=refresh content='1;url=p'>"), "");
  EXPECT_EQ(target("<noscript><meta http-equiv=refresh content='0;url=new'></noscript>"), "");
  EXPECT_EQ(parse_result_of("x", "Content-Type: text/html\nRefresh: 0;url=/h").redirect, "http://a.test/h");
  EXPECT_EQ(parse_result_of("x", "Content-Type: text/plain\nLink: </s>; rel=next, </c>; rel=\"canonical\"")
                .canonical,
            "http://a.test/c");
}

TEST(Html, AnEmptyXhtmlScriptSwallowsNothing) {
  EXPECT_EQ(text_of(parse_result_of("<html><script src='a'/><p>seen</p></html>",
                                    "Content-Type: application/xhtml+xml")),
            "bseen\n");
}

TEST(Html, AScriptShellIsNoted) {
  EXPECT_EQ(parse_result_of("<div id=app>Loading</div><noscript>Please turn on JavaScript to use this fine "
                            "application</noscript><script src=a.js></script>")
                .note.reason,
            "JavaScript shell");
  EXPECT_FALSE(parse_result_of(html("<script src=a.js></script>")).note);
}

TEST(Charset, MarkThenHeaderThenMetaThenDetection) {
  EXPECT_EQ(text_of(parse_result_of("\xEF\xBB\xBFпривет", "Content-Type: text/html; charset=windows-1251")),
            "bпривет\n");
  EXPECT_EQ(
      text_of(parse_result_of("<meta charset=utf-8>\xE4\xE0", "Content-Type: text/html;charset=\"cp1251\"")),
      "bда\n");
  EXPECT_EQ(text_of(parse_result_of("<!-- <meta charset=gbk> --><meta content='text/html; charset=koi8-r' "
                                    "http-equiv=content-type>\xC4\xC1")),
            "bда\n");
  EXPECT_EQ(text_of(parse_result_of("caff\xE8", "Content-Type: text/html; charset=utf-8")), "bcaffè\n");
  EXPECT_EQ(parse_result_of(as_utf16("<title>caff\xE8</title>")).title, "caffè");
}

TEST(CharsetConformance, Html5lib) {
  const std::string folder = public_data("conformance/html5lib-encoding");
  if (folder.empty()) GTEST_SKIP() << "no conformance files";
  int count = 0;
  for (const char* name : {"/tests1.dat", "/tests2.dat", "/test-yahoo-jp.dat"}) {
    const std::string text = contents_of(folder + name);
    for (std::size_t at = text.find("#data\n"); at != kNotFound; at = text.find("#data\n", at + 1), ++count) {
      const std::size_t end = text.find("#encoding\n", at);
      const std::string page = text.substr(at + 6, end - at - 6);
      // The files expect windows-1252 where nothing is declared.
      const Encoding found = Encoding::from_byte_order_mark(page).value_or(
          declared_in_markup(page).value_or(Encoding::windows1252()));
      EXPECT_EQ(found.name(),
                Encoding::labelled(cut(std::string_view(text).substr(end + 10), '\n').first).value().name())
          << page.substr(0, 300);
    }
  }
  EXPECT_EQ(Encoding::detect(contents_of(folder + "/test_big5.txt")).name(), "Big5");
  EXPECT_GE(count, 82);
}

TEST(ContentEncoding, TheBytesCountForMoreThanTheHeader) {
  const std::string text = "<p>walrus";
  const std::string raw_deflate = gzip(text).substr(10, gzip(text).size() - 18);
  const std::string zlib = "\x78\x9C" + raw_deflate + "\x10\x69\x03\x89";
  const std::string brotli = "\x0B\x04\x80" + text + "\x03";  // One stored block.
  for (const auto& [body, encoding] : {std::pair(gzip(text), "gzip"),
                                       {gzip(gzip(text)), "gzip"},
                                       {gzip(text), ""},
                                       {compress(text), "zstd"},
                                       {raw_deflate, "deflate"},
                                       {zlib, "deflate"},
                                       {brotli, "br"},
                                       {text, "gzip"},
                                       {text, "br"},
                                       {text, "deflate"},
                                       {text, "UTF-8"}}) {
    EXPECT_EQ(text_of(parse_result_of(body, "Content-Type: text/html\nContent-Encoding: "s + encoding)),
              "bwalrus\n")
        << encoding;
  }
  EXPECT_EQ(text_of(parse_result_of(gzip(std::string(9'000'000, ' ')),
                                    "Content-Type: text/html\nContent-Encoding: gzip")),
            "too large: over 1MB");
}

TEST(MediaType, IsToldFromTheBytesWhereTheHeaderIsWrong) {
  for (const char* header : {"", "Content-Type: application/octet-stream", "Content-Type: text/plain",
                             "Content-Type: image/png", "Content-Type: TEXT/HTML;"}) {
    EXPECT_EQ(text_of(parse_result_of("\n<!DOCTYPE html><p>walrus", header)), "bwalrus\n") << header;
  }
  EXPECT_EQ(text_of(parse_result_of("Notes\n=====\na <b>\nc\n\nd", "Content-Type: text/plain")),
            "bNotes\nba <b> c\nbd\n");
  EXPECT_EQ(text_of(parse_result_of("\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\1\0"s)),
            "unsupported type: not really text/html");
  EXPECT_EQ(text_of(parse_result_of("print(1)", "Content-Type: application/octet-stream")),
            "unsupported type: application/octet-stream");
  EXPECT_EQ(text_of(parse_result_of(gzip(html("x")), "Content-Type: application/gzip")),
            "unsupported type: application/gzip");
}

TEST(Pdf, GivesItsTitleAndText) {
  const ParseResult parsed = parse_result_of(pdf("Q&A <1>", "walrus <b> & seal"));
  EXPECT_EQ(parsed.title, "Q&A <1>");
  EXPECT_EQ(text_of(parsed), "bwalrus <b> & seal\t#page=1\n");
  EXPECT_THAT(text_of(parse_result_of("%PDF-1.4 nonsense")), HasSubstr("damaged"));
}

Strings entries_of(std::string_view bytes) {
  Strings lines;
  for (const SitemapEntry& entry :
       parse_sitemap(Url::from_user("http://a.test/map"), bytes).value_or(std::vector<SitemapEntry>())) {
    lines.push_back(entry.url + (entry.kind == UrlKind::sitemap ? " sitemap" : "") +
                    (entry.modified_at ? ' ' + format_timestamp(*entry.modified_at).substr(0, 10) : ""));
  }
  return lines;
}

TEST(Sitemap, EveryKindIsRead) {
  EXPECT_THAT(entries_of("Warning: x\n<?xml version='1.0'?><s:urlset><s:url><s:loc>\n/a?x=1&y=2&amp;z "
                         "</s:loc><s:lastmod>2024-03-09</s:lastmod></s:url><s:url><s:loc><![CDATA[/b]]></"
                         "s:loc></s:url><s:ur"),
              ElementsAre("http://a.test/a?x=1&y=2&z 2024-03-09", "http://a.test/b"));
  EXPECT_THAT(entries_of("<sitemapindex><sitemap><loc>/m2</loc></sitemap></sitemapindex>"),
              ElementsAre("http://a.test/m2 sitemap"));
  EXPECT_THAT(entries_of(as_utf16("http://a.test/t\r\njunk\r\n")), ElementsAre("http://a.test/t"));
  EXPECT_THAT(entries_of("<rss><channel><link>/</link><item><link>/r</link><pubDate>Sat, 09 Mar 2024 "
                         "10:00:00 GMT</pubDate></item></channel></rss>"),
              ElementsAre("http://a.test/r 2024-03-09"));
  EXPECT_THAT(entries_of("<feed><entry><link rel='edit' href='/e'/><link href='/f'/></entry></feed>"),
              ElementsAre("http://a.test/f"));
  EXPECT_THAT(entries_of(html(links({"/x"}))), IsEmpty());
}

TEST(SitemapConformance, EveryPublicSampleGivesEntries) {
  const std::string folder = public_data("conformance/crawler-commons-sitemaps");
  if (folder.empty()) GTEST_SKIP() << "no conformance files";
  int count = 0;
  for (const auto& file : std::filesystem::recursive_directory_iterator(folder)) {
    if (!file.is_regular_file() || is_one_of(file.path().filename().string(), {"LICENSE", "SOURCE.txt"}))
      continue;
    EXPECT_THAT(
        parse_body({"http://a.test/map", {}, contents_of(file.path()), 1'000'000, UrlKind::sitemap}).entries,
        testing::Not(IsEmpty()))
        << file.path();
    ++count;
  }
  EXPECT_GE(count, 19);
}

}  // namespace
}  // namespace ragno::test
