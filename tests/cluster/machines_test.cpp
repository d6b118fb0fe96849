#include <filesystem>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests/cluster/rig.hpp"
#include "tests/support/files.hpp"
#include "tests/support/network_namespace.hpp"

namespace ragno::test {
namespace {

constexpr const char* kBridgeAddress = "10.9.0.1";

/// Machines that are each a network namespace with a host name of its own, on a bridge in the test's
/// namespace.
class BridgedMachines {
 public:
  explicit BridgedMachines(int count) {
    ip({}, "link set lo up");
    ip({}, "link add bridge0 up type bridge");
    ip({}, fmt::format("address add {}/24 dev bridge0", kBridgeAddress));
    for (int number = 0; number < count; ++number) add_machine(number);
  }

  /// Returns the flags with which mpirun starts a process on each machine, and has them talk over TCP.
  Strings mpi_flags() const {
    std::string hosts;
    std::string script = "#!/bin/sh\nhost=$1; shift\ncase $host in\n";
    for (const Machine& machine : all) {
      hosts += (hosts.empty() ? "" : ",") + machine.address;
      script +=
          fmt::format("{}) exec {} sh -c \"$*\";;\n", machine.address, fmt::join(machine.launcher, " "));
    }
    const std::string remote_shell = saved(script + "esac\n");
    std::filesystem::permissions(remote_shell, std::filesystem::perms::owner_all);
    return Strings{"--host", hosts, "--mca", "plm_rsh_agent", remote_shell} +
           Strings{"--mca", "btl", "self,tcp", "--bind-to", "none"};
  }

  std::vector<Machine> all;

 private:
  static void ip(const Strings& launcher, const std::string& arguments) {
    expect_success(run(launcher + Strings{"sh", "-c", "ip " + arguments}));
  }

  void add_machine(int number) {
    // The namespaces last as long as this process.
    const Process& holder = holders_.emplace_back(
        Strings{"unshare", "--net", "--uts", "sh", "-c",
                fmt::format("hostname shard{} && echo ready && exec sleep 600", number)});
    ASSERT_TRUE(eventually([&] { return contains(holder.output(), "ready"); })) << holder.errors();
    const Machine& machine =
        all.emplace_back(Machine{fmt::format("10.9.0.{}", 10 + number),
                                 {"nsenter", "--net", "--uts", "--target", std::to_string(holder.pid())}});
    ip({},
       fmt::format("link add port{} up master bridge0 type veth peer eth0 netns {}", number, holder.pid()));
    ip(machine.launcher, "link set lo up");
    ip(machine.launcher, "link set eth0 up");
    ip(machine.launcher, fmt::format("address add {}/24 dev eth0", machine.address));
  }

  std::deque<Process> holders_;
};

TEST(Machines, AClusterGivesTheResultsOfOneDatabaseAndKeepsAHostThatFails) {
  const NetworkNamespace network;
  if (!network.is_created()) GTEST_SKIP() << "Network namespaces need root";
  const BridgedMachines machines(3);
  const Nats nats({"--jetstream", "--addr", kBridgeAddress});
  SmallWeb web(31, 30, 6, kBridgeAddress);
  Shards shards(nats, web.start(), 3);
  shards.flags = shards.flags + Strings{"--delay", "0"};
  shards.brokers.assign(3, nats.url("nats://", kBridgeAddress));
  shards.machines = machines.all;
  shards.mpi_flags = machines.mpi_flags();

  MockSite& site = web.sites.front();
  const std::string guide = page(
      filler("start", 200) + "<h2 id=moulting>Moulting</h2><p>Penguins replace their feathers each summer.");
  site.set("/0", guide);
  shards.run_unsharded();
  shards.crawl();
  shards.expect_views_as_unsharded();
  shards.expect_results_as_unsharded();

  const auto expect_section_through_coordinator = [&] {
    std::deque<Server> servers;
    const Server coordinator({"--shards", shards.serve(servers)});
    const auto answer =
        Client(coordinator.port).ask("GET /api/search?match=auto&q=when+do+pengiuns+replace+feathers").json();
    EXPECT_EQ(answer["partial"], false);
    EXPECT_EQ(answer["results"].at(0)["section"]["url"], site.url("/0#moulting"));
  };
  expect_section_through_coordinator();

  // A firewall now refuses all of one host. Only the shard that owns it fails, and no shard loses a page or a
  // link.
  for (const Hit& hit : site.hits()) {
    if (hit.path != "/robots.txt" && hit.path != "/gone") site.set(hit.path, status(403));
  }
  std::deque<Process> running;
  for (int shard = 0; shard < 3; ++shard)
    running.emplace_back(shards.crawl_command(shard) + Strings{"--refresh"});
  Strings failures;
  for (Process& shard : running) {
    if (const Outcome outcome = shard.wait(); outcome.status != 0) failures.push_back(outcome.err);
  }
  EXPECT_THAT(failures, ElementsAre(testing::AllOf(HasSubstr("403"), HasSubstr("--accept-loss"))));
  shards.expect_views_as_unsharded();
  expect_section_through_coordinator();
}

}  // namespace
}  // namespace ragno::test
