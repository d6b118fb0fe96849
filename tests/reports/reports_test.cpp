#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "indexer/text/fts.hpp"
#include "ranker/files/graph_file.hpp"
#include "ranker/store/crawl_graph.hpp"
#include "reports/exports.hpp"
#include "reports/integrity.hpp"
#include "reports/page_facts.hpp"
#include "reports/site_report.hpp"
#include "reports/top_pages.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

struct Reports : testing::Test {
  Strings report(std::string_view kind) {
    Strings lines;
    for (const Finding& it : make_report(crawl.db, report_named(kind), {99, 99}).findings) {
      lines.push_back(
          crawl.shortened(fmt::format("{}: {} <- {}", it.url, it.problem, fmt::join(it.linked_from, " "))));
    }
    return lines;
  }

  MockSite site{
      {{"/robots.txt", plain("User-agent: *\nDisallow: /private")},
       {"/sitemap.xml", reply("<urlset><url><loc>/orphan</loc></url></urlset>")},
       {"/", page("<title>=HYPERLINK(\"x\") &lt;b&gt;</title>" + links({"/a", "/old", "/gone", "/private"}))},
       {"/a", page(links({"/", "/to-gone", "/end"}))},
       {"/old", redirect("/end")},
       {"/to-gone", redirect("/gone")},
       {"/end", page("end")},
       {"/orphan", page(links({"/"}))}}};
  TestCrawl crawl{site};
};

TEST_F(Reports, NameThePagesThatLeadToEachProblem) {
  crawl.run();
  EXPECT_THAT(report("broken"), ElementsAre("/gone: HTTP 404 <- / /a /to-gone"));
  EXPECT_THAT(report("redirects"), ElementsAre("/to-gone: HTTP 302 to /gone, which is broken: HTTP 404 <- /a",
                                               "/old: HTTP 302 to /end <- /"));
  EXPECT_THAT(report("orphans"), ElementsAre("/orphan: no page links to it <- /sitemap.xml"));
  EXPECT_THAT(report("dead-ends"), ElementsAre("/end: it links to no other page <- / /a /old"));
  EXPECT_THAT(report("skipped"), ElementsAre("/private: robots.txt <- /"));
  EXPECT_THAT(report("spam"), IsEmpty());
  EXPECT_EQ(make_report(crawl.db, report_named("broken"), {}).why_partial, std::nullopt);
}

TEST_F(Reports, SayWhenTheCrawlIsPartial) {
  crawl.options.max_pages = 1;
  EXPECT_THAT(make_report(crawl.run().db, report_named("broken"), {}).why_partial.value(),
              HasSubstr("still queued"));
}

TEST_F(Reports, InLinksAndTeleportationAddUpToAPagesRank) {
  const auto facts = [&](std::string_view path) {
    return page_facts(crawl.db, Url::from_user(site.url(path))).value();
  };
  crawl.run();
  const PageFacts end = facts("/end");
  ASSERT_EQ(end.in_links.size(), 2U);
  EXPECT_EQ(end.in_links[0].url, site.url());
  EXPECT_NEAR(end.in_links[0].contribution.value(), 0.85 * facts("/").pagerank.value() / 2, 1e-12);
  EXPECT_NEAR(end.from_teleport.value(), (0.15 + (0.85 * end.pagerank.value())) / 4, 1e-9)
      << "/end is the only sink of four pages";
  EXPECT_EQ(facts("/old").merged_into, site.url("/end"));
  EXPECT_FALSE(page_facts(crawl.db, Url::from_user(site.url("/never"))));
}

TEST_F(Reports, MoversAreThoseWhoseRankChanged) {
  const auto movers = [&] {
    const auto runs = latest_runs(crawl.db, Measure::pagerank, 2);
    return top_movers(crawl.db, runs.at(1), runs.at(0), 99);
  };
  crawl.run().run();
  EXPECT_THAT(movers(), IsEmpty());
  site.set("/end", page(links({"/new"})));
  site.set("/new", page("new"));
  crawl.refresh();
  EXPECT_EQ(movers().at(0).url, site.url("/new"));
  EXPECT_FALSE(movers().at(0).before);
  EXPECT_LT(movers().at(1).change(), 0);
  EXPECT_EQ(crawl.db.count("SELECT count(DISTINCT run) FROM score"), 2U);
}

TEST_F(Reports, ExportsEscapeFormulasAndMarkup) {
  Database& db = crawl.run().db;
  EXPECT_THAT(contents_of(written_by([&](auto& out) { export_csv(db, View::ranks, out); })),
              HasSubstr(R"x(,"'=HYPERLINK(""x"") <b>",0.)x"));
  EXPECT_THAT(contents_of(written_by([&](auto& out) { export_graphml(db, out); })),
              HasSubstr("=HYPERLINK(&quot;x&quot;) &lt;b&gt;"));
  const std::string lines =
      contents_of(written_by([&](auto& out) { export_json_lines(db, View::pages, out); }));
  const auto first = nlohmann::json::parse(cut(lines, '\n').first);
  EXPECT_EQ(first["title"], "=HYPERLINK(\"x\") <b>");
  EXPECT_EQ(first["http_status"], 200);
  EXPECT_TRUE(first["reason"].is_null());
}

TEST_F(Reports, ExportedLinksAreThoseOfTheView) {
  Database& db = crawl.run().db;
  const std::string text =
      contents_of(written_by([&](auto& out) { export_json_lines(db, View::links, out); }));
  Strings lines;
  for (const std::string_view line : split(text, "\n")) lines.emplace_back(line);
  EXPECT_THAT(lines, testing::UnorderedElementsAreArray(db.list<std::string>(
                         "SELECT json_object('source', source, 'target', target, 'anchor', anchor, "
                         "'nofollow', nofollow, 'navigation', navigation) FROM links")));
  EXPECT_GT(lines.size(), 5U);
}

TEST_F(Reports, ExportedGraphsReadBackTheSame) {
  Database& db = crawl.run().db;
  const Graph graph = CrawlGraph::load(db).named.graph;
  for (const std::string& path : {written_by([&](auto& out) { export_matrix_market(db, out); }),
                                  written_by([&](auto& out) { export_csv(db, View::edges, out); })}) {
    const Graph read = read_graph_file(path).graph;
    EXPECT_EQ(read.sources, graph.sources);
    EXPECT_EQ(read.offsets, graph.offsets);
  }
}

TEST_F(Reports, TheCheckFindsEachKindOfDamage) {
  Database& db = crawl.run().db;
  EXPECT_THAT(check_integrity(db), IsEmpty());
  for (const auto& [damage, fault] :
       {std::pair("DELETE FROM content_data WHERE content = 1", "without stored content"),
        {"UPDATE content_data SET packed = substr(packed, 1, length(packed) - 9)", "damaged stored pages"},
        {"UPDATE url SET state = 'queued' WHERE id = 1", "missing from the frontier"},
        {"UPDATE visit SET redirect = NULL", "without a target"},
        {"UPDATE link SET target = target + 999", "missing rows"},
        {"UPDATE tally SET count = count + 1", "wrong counts"},
        {"UPDATE adjacency SET content = '[]'", "counts of links"},
        {"UPDATE indexed_page SET content = 1", "missing from the text index"},
        {"INSERT INTO text_index (text_index) VALUES ('delete-all')", "out of step"},
        {"INSERT INTO text_index (rowid, title) VALUES (999, '=stray ')", "out of step"},
        {"INSERT INTO text_index (rowid, title) VALUES (1 << 62, '=stray ')", "out of step"},
        {"INSERT INTO text_index (rowid, tags) VALUES (999, '^stray^a ')", "out of step"},
        {"INSERT INTO text_index (rowid, body) VALUES (999, 'stray ')", "counts of pages"},
        {"UPDATE term SET doc_freq = doc_freq + 1", "counts of pages"},
        {"INSERT INTO term VALUES ('aaa', 1)", "counts of pages"},
        {"INSERT INTO term VALUES ('zzz', 1)", "counts of pages"},
        {"UPDATE node SET in_links = in_links + 1", "counts of links"},
        {"UPDATE score SET places = replace(places, '0.', '1.')", "sum to 1"}}) {
    const std::string path = new_path(".db");
    db.back_up_to(path);
    Database copy(path);
    register_text_index(copy);
    copy.execute(damage);
    EXPECT_THAT(check_integrity(copy, 2), testing::Contains(HasSubstr(fault))) << damage;
  }
}

}  // namespace
}  // namespace ragno::test
