#include <fmt/format.h>

#include "schema/shard.hpp"
#include "tests/cluster/rig.hpp"

namespace ragno::test {
namespace {

/// Returns one site for each shard: site K belongs to shard K.
std::vector<std::unique_ptr<MockSite>> one_site_per_shard(std::uint32_t shards) {
  std::vector<std::unique_ptr<MockSite>> sites;
  while (sites.size() < shards) {
    auto site = std::make_unique<MockSite>();
    if (Shard{0, shards}.owner_of(site->url()) == sites.size()) sites.push_back(std::move(site));
  }
  return sites;
}

TEST(Shard, AHostsOwnerIsFixedAndTheSameForBothSchemes) {
  const Shard shard{0, 1000};
  EXPECT_EQ(shard.owner_of("http://example.org/a?b"), shard.owner_of("https://example.org/"));
  EXPECT_EQ(shard.owner_of("https://example.org/"), hash64("example.org") % 1000);
  EXPECT_EQ(hash64(""), 0x2D06800538D394C2U);  // XXH3's published value.
}

TEST(ShardedCrawl, EqualsAnUnshardedCrawl) {
  const Nats nats;
  for (const auto& [seed, count] : {std::pair(1U, 3), {2U, 1}, {3U, 4}}) {
    const SmallWeb web(seed, 30, 6);
    Shards shards(nats, web.start(), count);
    shards.crawl();
    for (const MockSite& site : web.sites) {
      EXPECT_EQ(site.hits("/robots.txt").size(), 1U);
      EXPECT_EQ(site.hits("/0").size(), 1U);
    }
    const Strings weighted{"--nav-weight", seed == 3 ? "0" : "0.3", "--damping", "0.9"};
    shards.run_unsharded(seed == 1 ? Strings() : weighted);
    shards.expect_views_as_unsharded(seed == 1 ? Strings() : weighted);
  }
}

TEST(ShardedCrawl, DepthsAreThoseOfTheShortestPaths) {
  const Nats nats;
  const SmallWeb web(4, 30, 4);
  Shards shards(nats, web.start(), 3);
  shards.flags = {"--scope", "any", "--max-depth", "6"};
  shards.crawl();
  shards.run_unsharded();
  EXPECT_FALSE(shards.sql("SELECT url FROM pages WHERE reason = 'too deep'").empty());
  EXPECT_EQ(
      shards.sql("SELECT url || depth FROM pages WHERE http_status = 200 AND state != 'skipped'"),
      Database(shards.unsharded)
          .list<std::string>(
              "SELECT url || depth FROM pages WHERE http_status = 200 AND state != 'skipped' ORDER BY 1"));
}

TEST(ShardedCrawl, RemovedLinksPropagate) {
  const Nats nats;
  const auto sites = one_site_per_shard(2);
  MockSite& a = *sites[0];
  MockSite& b = *sites[1];
  a.set("/", page(fmt::format("<a href='{}'>aardvark</a> {}", b.url("/kept"),
                              links({b.url("/dropped"), b.url("/gone")}))));
  b.set("/kept", page("kept"));
  b.set("/dropped", page(links({a.url("/behind")})));
  a.set("/behind", page("behind"));
  Shards shards(nats, a.url(), 2);
  const auto on_second = [&](const Strings& arguments) {
    return run(Strings{"ragno", "--db", shards.path_of(1)} + arguments).out;
  };
  shards.crawl();
  expect_success(shards.rank());
  EXPECT_THAT(on_second({"search", "aardvark"}), HasSubstr("/kept"));
  EXPECT_THAT(on_second({"report", "broken"}), testing::AllOf(HasSubstr("/gone"), HasSubstr(a.url())));

  a.set("/", page(fmt::format("<a href='{}'>zebra</a>", b.url("/kept"))));
  shards.crawl({"--refresh"});
  expect_success(shards.rank());
  EXPECT_THAT(shards.sql("SELECT url FROM ranked_pages"), UnorderedElementsAre(a.url(), b.url("/kept")));
  EXPECT_THAT(on_second({"search", "aardvark"}), HasSubstr("No page matches"));
  EXPECT_THAT(on_second({"search", "zebra"}), HasSubstr("/kept"));
  EXPECT_THAT(on_second({"report", "broken"}), testing::Not(HasSubstr("/gone")));
}

TEST(ShardedCrawl, ASeedsRedirectWidensEveryShardsScopeAndAnEmptyShardFinishes) {
  const Nats nats;
  const auto sites = one_site_per_shard(3);
  sites[0]->set("/", redirect(sites[1]->url()));
  sites[1]->set("/", page(links({"/a", sites[2]->url()})));
  sites[1]->set("/a", page("a"));
  Shards shards(nats, sites[0]->url(), 3);
  shards.flags = {};
  shards.crawl();
  shards.run_unsharded();
  shards.expect_views_as_unsharded();
  EXPECT_THAT(sites[2]->hits(), IsEmpty());
}

TEST(ShardedCrawl, APageWithMoreLinksThanAMessageHoldsArrives) {
  const Nats nats;
  const auto sites = one_site_per_shard(2);
  std::string body;
  for (int i = 0; i < 9000; ++i)
    body += fmt::format("<p><a rel=nofollow href='{}'>{}</a>", sites[1]->url(fmt::format("/{}", i)),
                        filler(std::to_string(i), 25));
  sites[0]->set("/", reply(body));
  Shards shards(nats, sites[0]->url(), 2);
  const Process second(shards.crawl_command(1));
  const Outcome first = run(shards.crawl_command(0) + Strings{"--json"});
  EXPECT_GT(nlohmann::json::parse(first.out)["cluster"]["bytes_sent"], 700'000);
  EXPECT_EQ(Database(shards.path_of(1)).count("SELECT count(*) FROM link"), 9000U);
}

TEST(ShardedCrawl, NoShardFinishesBeforeTheLastHasJoined) {
  const Nats nats;
  const SmallWeb web(5, 8, 2);
  Shards shards(nats, web.start(), 2);
  Process first(shards.crawl_command(0));
  ASSERT_TRUE(eventually([&] { return contains(first.errors(), "Waiting for shard 1"); })) << first.errors();
  expect_success(run(shards.crawl_command(1)));
  expect_all_done(first.wait());
  shards.run_unsharded();
  shards.expect_views_as_unsharded();
}

TEST(ShardedCrawl, ConflictingShardsAreRefusedAndTheCrawlContinues) {
  const Nats nats;
  const SmallWeb web(6, 6, 2);
  Shards shards(nats, web.start(), 2);
  Process first(shards.crawl_command(0));
  ASSERT_TRUE(eventually([&] { return contains(first.errors(), "Waiting for shard 1"); }));
  const auto stray = [&](const Strings& flags) {
    return run(shards.crawl_command(1) + Strings{"--db", new_path(".db")} + flags);
  };
  expect_exit(stray({"--shard", "2/2"}), 2, "they go from 0 to 1");
  expect_exit(stray({"--shard", "one"}), 2, "as in 0/3");
  expect_exit(stray({"--shard", "1/3"}), 2, "all need the same count");
  expect_exit(stray({"--shard", "0/2"}), 2, "is shard 0/2 already");
  expect_exit(stray({"--max-depth", "1"}), 2, "Give all shards the same");
  expect_success(run(shards.crawl_command(1)));
  expect_all_done(first.wait());

  expect_exit(stray({"--db", shards.path_of(0)}), 2, "is shard 0/2, not 1/2");
  shards.run_unsharded();
  expect_exit(stray({"--db", shards.unsharded}), 2, "not sharded");
  for (const char* command : {"crawl", "index", "rank", "graph"})
    expect_exit(run({"ragno", command, "--db", shards.path_of(0)}), 2, "is shard 0/2 of a larger crawl");

  const Process again(shards.crawl_command(0));
  ASSERT_TRUE(eventually([&] { return contains(again.errors(), "Waiting for shard 1"); }));
  expect_exit(stray({}), 2, "are not of one crawl");
}

TEST(ShardedCrawl, ShardsThatStopAtALimitResumeTogether) {
  const Nats nats;
  SmallWeb web(7, 12, 4);
  Shards shards(nats, web.start(), 3);
  shards.crawl({"--max-pages", "5"});
  EXPECT_EQ(shards.sql("SELECT count(*) FROM pages WHERE state = 'ok'").back(), "5");
  web.slow_down(Duration(200));
  for (int shard = 0; shard < 3; ++shard)
    expect_exit(run(shards.crawl_command(shard) + Strings{"--max-time", "700ms"}), 0,
                "the other shards wait");
  web.slow_down({});
  shards.crawl();
  shards.run_unsharded();
  shards.expect_views_as_unsharded();
}

TEST(ShardedCrawl, AShardThatMissedTheEndJoinsTheNextCrawl) {
  const Nats nats;
  const SmallWeb web(8, 6, 2);
  Shards shards(nats, web.start(), 2);
  shards.crawl();
  // Puts shard 0 in the state of one that was killed after it had received the last round's votes.
  Database(shards.path_of(0)).execute(R"(UPDATE metadata SET value = value - 1 WHERE name = 'round';
      INSERT INTO vote SELECT value, shard, 4, 0, 1 FROM metadata, peer WHERE name = 'round')");
  shards.crawl({"--refresh"});
}

}  // namespace
}  // namespace ragno::test
