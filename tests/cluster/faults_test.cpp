#include <filesystem>

#include <fcntl.h>
#include <fmt/format.h>
#include <sched.h>

#include "tests/cluster/rig.hpp"

namespace ragno::test {
namespace {

using namespace std::chrono_literals;

/// Three shards in the middle of a slow crawl.
class Underway {
 public:
  Underway(unsigned seed, const Nats& nats, const Strings& brokers = {})
      : web(seed, 30, 8), shards(nats, web.start(), 3) {
    shards.run_whole();
    hits_in_all_ = web.hits();
    web.slow_down(150ms);
    shards.flags = shards.flags + Strings{"--per-host", "1"};
    if (!brokers.empty()) shards.brokers = brokers;
    for (int shard = 0; shard < 3; ++shard) restart(shard);
  }

  void await(double share) const {
    ASSERT_TRUE(eventually(
        [&] { return static_cast<double>(web.hits()) >= (1 + share) * static_cast<double>(hits_in_all_); }));
  }

  /// It is killed, if it runs.
  void restart(int shard) { running[shard].emplace(shards.crawl_command(shard)); }

  void expect_a_good_end() {
    for (auto& shard : running) expect_all_done(shard->wait());
    shards.expect_as_whole();
    shards.expect_results_as_whole();
  }

  SmallWeb web;
  Shards shards;
  std::array<std::optional<Process>, 3> running;

 private:
  std::size_t hits_in_all_ = 0;
};

TEST(Faults, KilledShardsCarryOn) {
  const Nats nats;
  Underway crawl(11, nats);
  for (int turn = 1; turn <= 4; ++turn) {
    crawl.await(0.2 * turn);
    crawl.restart(turn % 3);
  }
  crawl.expect_a_good_end();
}

TEST(Faults, TheBrokerRestartsWithItsDiskAndWithout) {
  Nats nats;
  Underway crawl(12, nats);
  for (const bool loses_disk : {false, true}) {
    crawl.await(loses_disk ? 0.5 : 0.15);
    nats.kill();
    if (loses_disk) std::filesystem::remove_all(nats.store);
    std::this_thread::sleep_for(1500ms);
    nats.start();
  }
  crawl.expect_a_good_end();
}

TEST(Faults, ParcelsThatComeAgainChangeNothing) {
  Nats nats;
  Underway crawl(13, nats);
  crawl.await(0.2);
  crawl.running[1].reset();  // Its parcels now wait at the broker.
  ASSERT_TRUE(eventually([&] { return contains(crawl.running[0]->errors(), "Waiting for shard 1"); }));
  nats.kill();
  const std::string old_disk = new_path();
  std::filesystem::copy(nats.store, old_disk, std::filesystem::copy_options::recursive);
  nats.start();
  crawl.restart(1);
  crawl.expect_a_good_end();

  nats.kill();
  nats.store = old_disk;
  nats.start();
  crawl.shards.crawl();
  crawl.shards.expect_as_whole();
}

/// While it lives, this thread and what it starts are in a network of their own.
class OwnNetwork {
 public:
  OwnNetwork() = default;
  OwnNetwork(const OwnNetwork&) = delete;
  OwnNetwork& operator=(const OwnNetwork&) = delete;
  ~OwnNetwork() { ::setns(outer_.get(), CLONE_NEWNET); }

  bool is_made() const { return is_made_; }

 private:
  Descriptor outer_{::open("/proc/thread-self/ns/net", O_RDONLY | O_CLOEXEC)};
  bool is_made_ = ::unshare(CLONE_NEWNET) == 0;
};

TEST(Faults, AShardThatIsCutOffCatchesUp) {
  const OwnNetwork network;
  if (!network.is_made()) GTEST_SKIP() << "Network namespaces need root";
  expect_success(run({"ip", "link", "set", "lo", "up"}));
  // The broker is in a second namespace, with one cable for shard 1 and one for the others.
  const Nats nats({"--jetstream", "--addr", "0.0.0.0"}, {"unshare", "--net"});
  const std::string pid = std::to_string(nats.server->pid());
  const Strings there{"nsenter", "--net", "--target", pid, "ip"};
  for (const std::string cable : {"0", "1"}) {
    expect_success(run(
        {"ip", "link", "add", "near" + cable, "up", "type", "veth", "peer", "far" + cable, "netns", pid}));
    expect_success(run({"ip", "address", "add", "10.9." + cable + ".1/24", "dev", "near" + cable}));
    expect_success(run(there + Strings{"address", "add", "10.9." + cable + ".2/24", "dev", "far" + cable}));
    expect_success(run(there + Strings{"link", "set", "far" + cable, "up"}));
  }
  const std::string shared = nats.url("nats://", "10.9.0.2");
  Underway crawl(14, nats, {shared, nats.url("nats://", "10.9.1.2"), shared});
  crawl.await(0.2);
  expect_success(run(there + Strings{"link", "set", "far1", "down"}));
  EXPECT_TRUE(eventually([&] {
    return contains(crawl.running[1]->errors(), "no connection") &&
           contains(crawl.running[0]->errors(), "Waiting for shard 1");
  })) << crawl.running[1]->errors();
  expect_success(run(there + Strings{"link", "set", "far1", "up"}));
  crawl.expect_a_good_end();
}

}  // namespace
}  // namespace ragno::test
