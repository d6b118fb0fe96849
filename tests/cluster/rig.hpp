#pragma once

#include <deque>

#include <nlohmann/json.hpp>

#include "tests/cluster/small_web.hpp"
#include "tests/support/http_client.hpp"
#include "tests/support/program.hpp"

namespace ragno::test {

Strings operator+(Strings first, const Strings& second);

/// A real nats-server.
class Nats {
 public:
  /// `launcher` is put before the server's command line.
  explicit Nats(Strings flags = {"--jetstream"}, Strings launcher = {});

  void start();
  void kill() { server.reset(); }
  std::string url(std::string_view prefix = "nats://", std::string_view host = "127.0.0.1") const;

  std::string store = new_path();
  std::optional<Process> server;

 private:
  Strings flags_;
  Strings launcher_;
  std::string port_;
};

/// Where a process runs. The default is the test's own machine.
struct Machine {
  std::string address = "127.0.0.1";
  Strings launcher;  ///< It is put before a command line.
};

/// A running `ragno serve`.
struct Server {
  explicit Server(const Strings& flags, const Machine& machine = {});
  std::string url() const { return fmt::format("http://{}:{}", address, port); }

  Process process;
  std::string address;
  int port = 0;
};

/// The databases of one sharded crawl, and an unsharded database of the same crawl to compare them with.
class Shards {
 public:
  Shards(const Nats& nats, std::string start, int count);

  std::string path_of(int shard) const { return fmt::format("{}{}.db", stem_, shard); }
  Strings crawl_command(int shard) const;
  /// Starts every shard's crawl, and waits for them all.
  void crawl(const Strings& more = {});
  Outcome rank(const Strings& more = {}, std::optional<int> processes = {}) const;
  void run_unsharded(const Strings& more = {}) const;

  /// Starts a server for each shard, and returns the value for `--shards`.
  std::string serve(std::deque<Server>& servers) const;

  /// Runs a query on every shard, and returns the first column of all rows, sorted.
  Strings sql(std::string_view query) const;
  /// Ranks the shards, and expects all public views to equal those of the unsharded crawl.
  void expect_views_as_unsharded(const Strings& rank_flags = {}) const;
  /// Expects the top ten of many kinds of query to equal those of the unsharded crawl. REQUIRES: the shards
  /// hold a ranked crawl of a `SmallWeb`.
  void expect_results_as_unsharded() const;

  Strings flags{"--scope", "any"};
  Strings brokers;                ///< The broker's URL for each shard.
  std::vector<Machine> machines;  ///< One for each shard.
  /// By default the processes talk through shared memory.
  Strings mpi_flags{"--mca", "btl", "self,vader"};
  std::string unsharded = new_path(".db");

 private:
  std::string start_;
  std::string stem_ = new_path("-shard");
};

void expect_success(const Outcome& outcome);
/// Expects a shard's crawl to succeed, and to report that all shards are done.
void expect_all_done(const Outcome& outcome);

}  // namespace ragno::test
