#include <filesystem>

#include <fmt/format.h>

#include "crawler/warc/export.hpp"
#include "crawler/warc/import.hpp"
#include "tests/support/program.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

constexpr std::size_t kMaxSize = 1'000'000;

struct Warc : testing::Test {
  std::string exported(bool gzipped) {
    return written_by([&](OutputFile& output) { export_warc(crawled.run().db, output, gzipped); });
  }

  void import(const std::string& path) {
    import_warc(imported.db, path, kMaxSize);
    imported.index_and_rank();
  }

  MockSite site{{{"/robots.txt", plain("")},
                 {"/", page(links({"/old", "/hidden", "/chunked", "/gone"}))},
                 {"/old", redirect("/new")},
                 {"/new", reply("caff\xE8" + links({"/"}), "Content-Type: text/html; charset=latin1")},
                 {"/hidden", page("walrus", "X-Robots-Tag: noindex")},
                 {"/chunked",
                  "HTTP/1.1 200 X\r\nConnection: close\r\nContent-Type: text/html\r\nTransfer-Encoding: "
                  "chunked\r\n\r\n3\r\nwal\r\n3\r\nrus\r\n0\r\n\r\n"}}};
  TestCrawl crawled{site};
  TestCrawl imported{site};
};

TEST_F(Warc, AnExportImportsAsTheSameCrawl) {
  import(exported(true));
  constexpr std::string_view kPages =
      "SELECT url || state || http_status || fetched_at || noindex FROM pages ORDER BY 1";
  EXPECT_EQ(imported.sql(kPages), crawled.sql(kPages));
  EXPECT_EQ(imported.edges(), crawled.edges());
  EXPECT_THAT(imported.found("caffè OR walrus"), UnorderedElementsAre("/new", "/chunked"));
}

TEST_F(Warc, WgetsArchiveImportsAsTheSameCrawl) {
  const std::string name = new_path();
  run({"wget", "--no-config", "--no-proxy", "--quiet", "--recursive", "--directory-prefix=" + new_path(),
       "--warc-file=" + name, site.url()});
  import(name + ".warc.gz");
  EXPECT_EQ(imported.edges(), crawled.run().edges());
  EXPECT_EQ(imported.nodes(), crawled.nodes());
  EXPECT_THAT(imported.found("walrus"), ElementsAre("/chunked"));
}

TEST_F(Warc, RecordsBeforeATruncationAreKept) {
  const std::string bytes = contents_of(exported(false));
  EXPECT_THAT(message_of([&] { import(saved(bytes.substr(0, bytes.size() - 20))); }),
              HasSubstr("record 7: the file is cut short"));
  EXPECT_EQ(imported.outcome_of("/"), "ok");
  EXPECT_THAT(message_of([&] { import(saved("<html>")); }), HasSubstr("not a WARC file"));
}

TEST_F(Warc, AnOlderRecordDoesNotReplaceANewerPage) {
  const auto record = [&](std::string_view year, std::string_view word) {
    return fmt::format(
        "WARC/1.0\r\nWARC-Type: response\r\nWARC-Date: {}-01-01T00:00:00Z\r\nWARC-Target-URI: "
        "<{}>\r\nContent-Length: {}\r\n\r\n{}\r\n\r\n",
        year, site.url(), page(word).size(), page(word));
  };
  import(saved(record("2020", "newer") + record("2010", "older")));
  EXPECT_THAT(imported.found("newer -older"), ElementsAre("/"));
}

TEST_F(Warc, PublicSamplesImport) {
  const std::string folder = public_data("conformance/warcio");
  if (folder.empty()) GTEST_SKIP() << "no conformance files";
  int count = 0;
  for (const auto& file : std::filesystem::directory_iterator(folder)) {
    const std::string name = file.path().filename();
    if (!contains(name, ".warc")) continue;
    Database db(new_path(), IfMissing::create);
    const std::string error = message_of([&] { import_warc(db, file.path(), kMaxSize); });
    const std::size_t pages = db.count("SELECT count(*) FROM pages WHERE state = 'ok'");
    EXPECT_EQ(error, "nothing thrown") << name;
    // These hold only POSTs, only requests, and only a local file.
    EXPECT_EQ(pages, is_one_of(name, {"post-test.warc.gz", "example-digest.warc",
                                      "example-space-in-target-uri.warc.gz"})
                         ? 0U
                         : 1U)
        << name;
    ++count;
  }
  EXPECT_GE(count, 10);
}

}  // namespace
}  // namespace ragno::test
