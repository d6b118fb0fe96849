#include <filesystem>
#include <fstream>

#include <sys/stat.h>

#include "schema/database.hpp"
#include "tests/cli/cli.hpp"

namespace ragno::test {
namespace {

namespace fs = std::filesystem;

struct Folder : Cli {
  Folder() { fs::create_directory(folder); }

  void put(const std::string& name, std::string_view content) const {
    fs::create_directories((folder / name).parent_path());
    std::ofstream(folder / name) << html(content);
  }
  nlohmann::json read() const { return json({"run", folder, "--base-url", "https://docs.test/v2"})["crawl"]; }

  Strings urls_in(const nlohmann::json& rows) const {
    Strings urls;
    for (const auto& row : rows)
      urls.push_back(row["url"].get<std::string>().substr(sizeof "https://docs.test" - 1));
    std::ranges::sort(urls);
    return urls;
  }
  Strings found(const std::string& word) const { return urls_in(json({"search", word})["results"]); }
  std::string report(const std::string& name) const { return ragno({"report", name}).out; }

  fs::path folder = new_path();
};

TEST_F(Folder, IsReadAsAStaticServerWouldServeIt) {
  put("index.html", links({"guide/index.html", "about", "100%25%20caff%C3%A8%3F.html", "gone.html",
                           "http://docs.test/v2/guide", "/blog/"}));
  put("guide/index.html", "walrus guide");
  put("about.html", "walrus about");
  put("100% caffè?.html", "walrus coffee");
  put("alone.html", "walrus alone");
  put(".git/notes.html", "walrus hidden");
  put("404.html", "walrus error");
  put("_sources/about.rst.txt", "walrus source");
  read();
  EXPECT_THAT(found("walrus"),
              ElementsAre("/v2/100%25%20caff%C3%A8%3F.html", "/v2/about", "/v2/alone.html", "/v2/guide/"));
  EXPECT_THAT(report("orphans"), HasSubstr("alone.html"));
  EXPECT_THAT(report("broken"), testing::AllOf(HasSubstr("gone.html"), testing::Not(HasSubstr("/blog/"))));
  EXPECT_THAT(report("redirects") + report("duplicates"), testing::Not(HasSubstr(".html")));
}

TEST_F(Folder, NoLinkOrSymlinkLeadsOutsideIt) {
  const std::string outside = saved(html("walrus"), ".html");
  const std::string name = fs::path(outside).filename();
  put("index.html", links({"../" + name, "%2e%2e%2f" + name, "..%5c" + name, "link.html", "up/" + name,
                           "pipe.html", "shown.html", "inner.html"}));
  put(".hidden/page.html", "walrus hidden");
  put("real/page.html", "otter");
  fs::create_symlink(outside, folder / "link.html");
  fs::create_directory_symlink("..", folder / "up");
  fs::create_symlink(".hidden/page.html", folder / "shown.html");
  fs::create_symlink(folder / "real/page.html", folder / "inner.html");
  ::mkfifo((folder / "pipe.html").c_str(), 0600);
  read();
  EXPECT_THAT(found("walrus"), IsEmpty());
  EXPECT_THAT(found("otter"), ElementsAre("/v2/inner.html"));
  EXPECT_THAT(report("skipped"), HasSubstr("outside the folder"));
}

TEST_F(Folder, LaterRunsReadOnlyWhatHasChanged) {
  put("index.html", links({"a.html", "b.html"}));
  for (const std::string name : {"a", "b", "c", "d", "e"})
    put(name + ".html", "walrus " + name + std::string(100'000, ' '));
  read();
  const auto modified = fs::last_write_time(folder / "a.html");
  put("a.html", "otters a" + std::string(100'000, ' '));
  fs::last_write_time(folder / "a.html", modified);
  fs::remove(folder / "c.html");
  const auto crawl = json({"run"})["crawl"];
  EXPECT_EQ(crawl["fetched"], 1);
  EXPECT_LT(crawl["bytes"], 150'000);
  EXPECT_THAT(found("walrus"), ElementsAre("/v2/b.html", "/v2/d.html", "/v2/e.html"));

  fs::remove_all(folder);
  expect_refusal({"run"}, 1, "Its pages stay as they were");
  EXPECT_EQ(found("walrus").size(), 3U);
}

TEST_F(Folder, NeedsNoIndexPageAndMovesWithItsBaseUrl) {
  expect_refusal({"run", folder}, 2, "holds no HTML");
  expect_refusal({"run", folder / "none"}, 2, "cannot read the folder");
  put("a.html", "walrus");
  put("deep/b.html", "walrus too");
  expect_refusal({"run", folder / "a.html"}, 2, "is a file");
  EXPECT_THAT(ragno({"run", folder}).err, HasSubstr("as http://localhost:8000/"));
  read();
  EXPECT_THAT(found("walrus"), ElementsAre("/v2/a.html", "/v2/deep/b.html"));
}

TEST_F(Folder, LeavesNoFailuresUnderItsOldBase) {
  put("index.html", "walrus <a href=gone.html>gone</a>");
  json({"run", folder});
  read();

  EXPECT_EQ(Database(db).count("SELECT count(*) FROM pages WHERE state = 'failed'"), 1U);
}

TEST_F(Folder, GivesWayToItsPublishedSite) {
  const MockSite site({{"/", page("otter")}});
  put("index.html", "walrus");
  json({"run", folder, "--base-url", site.url()});
  EXPECT_THAT(site.hits(), IsEmpty());
  json({"run", site.url(), "--refresh"});
  EXPECT_EQ(json({"search", "otter"})["total"], 1);
}

}  // namespace
}  // namespace ragno::test
