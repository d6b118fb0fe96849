#include "search/profile/bookmark_file.hpp"
#include "tests/cli/cli.hpp"

namespace ragno::test {
namespace {

struct TwoSections : Cli {
  void SetUp() override { ASSERT_EQ(ragno({"run", site.url()}).status, 0); }

  std::string first(Strings flags = {}) {
    flags.insert(flags.begin(), {"search", "jaguar"});
    return json(flags)["results"][0]["url"].get<std::string>().substr(site.url("").size());
  }

  MockSite site{{{"/", page(links({"/cars", "/zoo", "/car"}))},
                 {"/cars", page(links({"/car"}))},
                 {"/zoo", page(links({"/cat"}))},
                 {"/car", reply("jaguar engine")},
                 {"/cat", reply("jaguar whiskers")}}};
};

TEST_F(TwoSections, AProfileIsKeptOnlyWhenNamedAndCanBeErased) {
  EXPECT_EQ(first(), "/car");
  EXPECT_THAT(json({"profile", "list"})["profiles"], IsEmpty());

  const std::string exported =
      saved("<DL><DT><A HREF=\"" + site.url("/zoo#top") + "\" ADD_DATE=\"1\">Jackals &amp; more</A>");
  EXPECT_THAT(ragno({"profile", "import", "zoologist", exported}).err,
              HasSubstr("1 bookmark, 1 of them in this crawl"));
  EXPECT_EQ(first({"--profile", "zoologist"}), "/cat");
  EXPECT_EQ(first({"--profile", "zoologist", "--order", "pagerank"}), "/cat");
  EXPECT_EQ(first(), "/car");
  json({"search", "jasmine secrets", "--profile", "zoologist"});
  EXPECT_THAT(json({"suggest", "ja", "--profile", "zoologist"})["suggestions"],
              ElementsAre("jaguar", "jasmine secrets", "Jackals & more"));
  EXPECT_THAT(json({"suggest", "ja"})["suggestions"], ElementsAre("jaguar"));
  EXPECT_EQ(json({"profile", "show", "zoologist"})["queries"][1]["times"], 2);

  json({"profile", "erase", "zoologist"});
  EXPECT_THAT(json({"profile", "list"})["profiles"], IsEmpty());
  EXPECT_FALSE(contains(contents_of(db), "jasmine") || contains(contents_of(db), "zoologist"));
}

TEST_F(TwoSections, AChosenResultRanksHigher) {
  json({"profile", "choose", "me", site.url("/cat"), "--query", "jaguar"});
  EXPECT_EQ(first({"--profile", "me"}), "/cat");
  expect_refusal({"profile", "import", "me", saved("{\"roots\": {}}")}, 2, "export them as HTML");
}

TEST_F(TwoSections, TheSqliteExtensionMatchesTheSearchCommand) {
  const auto shell = [&](const std::string& sql) {
    return run({"env", std::string("LD_PRELOAD=") + SANITIZER_LIBRARY, "sqlite3", "-json", db,
                std::string(".load ") + RAGNO_EXTENSION, sql});
  };
  const auto rows =
      nlohmann::json::parse(shell("SELECT url, title, score, snippet FROM ragno_search('jaguar')").out);
  const auto results = json({"search", "jaguar"})["results"];
  ASSERT_EQ(rows.size(), 2U);
  for (const int i : {0, 1}) {
    for (const char* key : {"url", "title", "score", "snippet"}) EXPECT_EQ(rows[i][key], results[i][key]);
  }
  EXPECT_THAT(
      shell("SELECT in_links FROM ragno_search('jaguar', 'pagerank', 1) JOIN ranked_pages USING (url)").out,
      HasSubstr("[{\"in_links\":2}]"));
  EXPECT_THAT(
      shell("SELECT count(*) AS n FROM json_each('[\"engine\", \"jaguar\"]'), ragno_search(value)").out,
      HasSubstr("\"n\":3"));
  EXPECT_THAT(shell("SELECT * FROM ragno_search('a', 'worst')").err,
              HasSubstr("order: 'worst' is not one of best"));
}

TEST(BookmarkFile, IsReadInAnyEncodingOrLayout) {
  const std::string clean =
      "<DL><p>\n<DT><A HREF=\"http://a.test/?x=1&amp;y=2\" TAGS=\"a>b\">Tom&#39;s</A>\n<DT><A "
      "HREF=\"javascript:go()\">x</A>\n";
  for (const std::string& bytes :
       {clean, as_utf16(clean), clean + clean,
        std::string("<a\nadd_date=1 href='http://a.test/?x=1&y=2'>Tom&#x27;&#x73;</a>")}) {
    const auto bookmarks = read_bookmark_file(saved(bytes));
    ASSERT_EQ(bookmarks.size(), 1U);
    EXPECT_EQ(bookmarks[0].url + " " + bookmarks[0].title, "http://a.test/?x=1&y=2 Tom's");
  }
}

}  // namespace
}  // namespace ragno::test
