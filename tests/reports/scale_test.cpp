// Tests of what only a large crawl exercises, scaled down to run quickly.

#include <fmt/format.h>
#include <sqlite3.h>

#include "crawler/warc/export.hpp"
#include "crawler/warc/import.hpp"
#include "indexer/index.hpp"
#include "reports/integrity.hpp"
#include "reports/page_facts.hpp"
#include "reports/status.hpp"
#include "reports/top_pages.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

/// Page N links to pages 2N and 2N + 1.
void grow_tree(MockSite& site, int pages) {
  site.set("/", page(links({"/1"})));
  for (int i = 1; i < pages; ++i) {
    Strings children;
    for (const int child : {2 * i, (2 * i) + 1}) {
      if (child < pages) children.push_back(fmt::format("/{}", child));
    }
    site.set(fmt::format("/{}", i), page(fmt::format("<p>mark{}</p>{}", i, links(children))));
  }
}

/// Returns how many virtual machine instructions SQLite runs for `action`.
std::size_t steps_of(Database& db, const std::function<void()>& action) {
  std::size_t steps = 0;
  sqlite3_progress_handler(
      db.handle(), 1, [](void* count) { return ++*static_cast<std::size_t*>(count), 0; }, &steps);
  action();
  sqlite3_progress_handler(db.handle(), 0, nullptr, nullptr);
  return steps;
}

TEST(LargeCrawl, StatusTopAndOnePagesLinksDoNotGrowWithTheCrawl) {
  const auto steps_with = [](int pages) {
    MockSite site;
    grow_tree(site, pages);
    TestCrawl crawl(site);
    Database& db = crawl.run().db;
    return steps_of(db, [&] {
      EXPECT_EQ(read_status(db).nodes, pages);
      EXPECT_EQ(top_pages(db, latest_runs(db, Measure::pagerank, 1).at(0), 10, 0).size(), 10U);
      EXPECT_EQ(page_facts(db, Url::from_user(site.url("/3"))).value().in_links.size(), 1U);
      EXPECT_EQ(db.count("SELECT count(*) FROM links WHERE source = ?", site.url("/3")), 2U);
      EXPECT_EQ(db.count("SELECT count(*) FROM links WHERE target = ?", site.url("/3")), 1U);
    });
  };
  EXPECT_LT(steps_with(700), steps_with(20) + 300);
}

TEST(LargeCrawl, TheBestPagesComeWithoutSortingAllAndTheRestFollowInOrder) {
  MockSite site;
  grow_tree(site, 3000);
  TestCrawl crawl(site);
  Database& db = crawl.run().db;
  const auto steps_for = [&](int rows) {
    return steps_of(db, [&] {
      EXPECT_EQ(db.list<std::string>("SELECT url FROM ranked_pages LIMIT ?", rows).size(), rows);
    });
  };
  EXPECT_LT(steps_for(1000) * 2, steps_for(1001));

  site.set("/", page(links({"/1", "/new"})));
  site.set("/new", page("new"));
  crawl.options.revisit.refresh_all = true;
  ragno::crawl(db, crawl.options);
  update_index(db, {});
  const auto positions = db.list<std::size_t>("SELECT coalesce(position, 3001) FROM ranked_pages");
  EXPECT_EQ(positions.size(), 3001U);
  for (std::size_t row = 0; row < positions.size(); ++row) ASSERT_EQ(positions[row], row + 1);
}

TEST(LargeCrawl, PagesOfEveryDictionaryAreReadExportedAndRanked) {
  MockSite site;
  grow_tree(site, 900);
  TestCrawl crawl(site);
  Database& db = crawl.run().db;
  EXPECT_EQ(db.count("SELECT count(*) FROM dictionary"), 2U);
  EXPECT_THAT(check_integrity(db), IsEmpty());
  for (const int number : {5, 400, 899})
    EXPECT_THAT(crawl.found(fmt::format("mark{}", number)), ElementsAre(fmt::format("/{}", number)));

  const auto top = top_pages(db, latest_runs(db, Measure::pagerank, 1).at(0), 1000, 0);
  ASSERT_EQ(top.size(), 900U);
  for (const auto [position, url, rank] :
       db.rows<std::size_t, std::string, double>("SELECT position, url, pagerank FROM ranked_pages")) {
    EXPECT_EQ(top.at(position - 1).url, url);
    EXPECT_DOUBLE_EQ(top.at(position - 1).score, rank);
  }

  const std::string archive = written_by([&](OutputFile& output) { export_warc(db, output, false); });
  Database copy(new_path(), IfMissing::create);
  import_warc(copy, archive, 1'000'000);
  const auto digests = [](Database& it) {
    return it.list<std::string>("SELECT digest FROM content ORDER BY 1");
  };
  EXPECT_TRUE(digests(copy) == digests(db));
}

TEST(LargeCrawl, LinksAreFoundInEveryPartOfTheirIndex) {
  MockSite site({{"/", page(links({"/a", "/b"}))}, {"/a", page(links({"/b", "/gone"}))}, {"/b", page("b")}});
  TestCrawl crawl(site);
  Database& db = crawl.run().db;
  db.execute(
      R"(UPDATE link SET id = id + 524283; UPDATE visit SET first_link = first_link + 524283, last_link = last_link + 524283)");
  site.set("/", page("changed" + links({"/a", "/b"})));
  crawl.refresh();
  EXPECT_THAT(db.list<int>("SELECT part FROM link_part"), ElementsAre(0, 1));
  EXPECT_THAT(crawl.edges(), UnorderedElementsAre("/ /a", "/ /b", "/a /b"));
  EXPECT_EQ(page_facts(db, Url::from_user(site.url("/b"))).value().in_links.size(), 2U);
  EXPECT_THAT(crawl.sql("SELECT source FROM links WHERE target LIKE '%/b'"), UnorderedElementsAre("/", "/a"));
  EXPECT_THAT(check_integrity(db), IsEmpty());
}

TEST(LargeCrawl, LinksAreFoundWithAndWithoutPlannerStatistics) {
  MockSite site;
  grow_tree(site, 60);
  TestCrawl crawl(site);
  Database& db = crawl.run().db;
  for (const char* step : {"SELECT 1", "ANALYZE"}) {
    db.execute(step);
    EXPECT_EQ(crawl.sql("SELECT target FROM links WHERE NOT nofollow ORDER BY 1").size(), 59U);
    EXPECT_EQ(db.count("SELECT count(*) FROM url CROSS JOIN link_to ON target = url.id WHERE NOT nofollow"),
              59U);
  }
}

}  // namespace
}  // namespace ragno::test
