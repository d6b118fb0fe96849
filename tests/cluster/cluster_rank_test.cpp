#include "cluster/rank/petsc_rank.hpp"
#include "tests/cluster/rig.hpp"

namespace ragno::test {
namespace {

TEST(ClusterRank, AFailedRunLeavesTheOldRanks) {
  const Nats nats;
  const SmallWeb web(21, 10, 3);
  Shards shards(nats, web.start(), 2);
  shards.crawl();
  const Outcome first = shards.rank({"--json", "--top", "3"});
  expect_success(first);
  const auto json = nlohmann::json::parse(first.out);
  EXPECT_EQ(json["shards"].size(), 2U);
  EXPECT_THAT(shards.sql("SELECT url FROM ranked_pages WHERE position = 3"),
              ElementsAre(json["top"][2]["url"]));
  const auto ranks = [&] { return shards.sql("SELECT url || pagerank FROM ranked_pages"); };
  const Strings before = ranks();

  expect_exit(shards.rank({"--damping", "0.5", "--max-iterations", "2"}), 1, "not converged");
  expect_exit(shards.rank({"--damping", "1"}), 2, "below 1");
  expect_exit(shards.rank({}, 1), 2, "is one of 2 shards, but mpirun started 1");
  expect_exit(shards.rank({"--db", shards.path_of(0)}), 2, "process 1 needs shard 1/2");
  expect_exit(shards.rank({"--db", new_path("{}.db")}), 2, "there is no crawl");
  Database second(shards.path_of(1));
  second.execute("CREATE TRIGGER full BEFORE INSERT ON score_order BEGIN SELECT raise(FAIL, 'no room'); END");
  expect_exit(shards.rank({"--damping", "0.5"}), 1, "no room");
  EXPECT_EQ(ranks(), before);

  second.execute("DROP TRIGGER full");
  expect_success(shards.rank({"--damping", "0.5"}));
  EXPECT_NE(ranks(), before);
  EXPECT_THAT(shards.sql("SELECT max(id) FROM rank_run"), ElementsAre("2", "2"));
}

TEST(ClusterRank, AGraphTooLargeForItsIndicesIsRefused) {
  EXPECT_NO_THROW(require_index_capacity(2'147'483'647, 2'147'483'647, 32));
  EXPECT_THAT(message_of([] { require_index_capacity(2'147'483'648, 1, 32); }),
              HasSubstr("2,147,483,648 pages are past the limit"));
  EXPECT_THAT(message_of([] { require_index_capacity(1, 2'147'483'648, 32); }), HasSubstr("more shards"));
  EXPECT_NO_THROW(require_index_capacity(4'000'000'000, 40'000'000'000, 64));
}

}  // namespace
}  // namespace ragno::test
