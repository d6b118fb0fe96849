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
  /// `launcher` goes before the command.
  explicit Nats(Strings flags = {"--jetstream"}, Strings launcher = {});

  void start();
  void kill() { server.reset(); }
  std::string url(std::string_view start = "nats://", std::string_view host = "127.0.0.1") const;

  std::string store = new_path();
  std::optional<Process> server;

 private:
  Strings flags_;
  Strings launcher_;
  std::string port_;
};

/// A running `ragno serve`.
struct Server {
  explicit Server(const Strings& flags);
  std::string url() const { return fmt::format("http://127.0.0.1:{}", port); }

  Process process;
  int port = 0;
};

/// The databases of one sharded crawl, and one with the same crawl made whole.
class Shards {
 public:
  Shards(const Nats& nats, std::string start, int count);

  std::string path_of(int shard) const { return fmt::format("{}{}.db", stem_, shard); }
  Strings crawl_command(int shard) const;
  /// Starts all, and waits for them.
  void crawl(const Strings& more = {});
  Outcome rank(const Strings& more = {}, std::optional<int> processes = {}) const;
  void run_whole(const Strings& more = {}) const;

  /// Starts a server for each shard, and returns the value for `--shards`.
  std::string serve(std::deque<Server>& servers) const;

  /// The first column of a query on every shard, sorted.
  Strings sql(std::string_view query) const;
  /// Ranks the shards, and expects all public views to be those of the whole crawl.
  void expect_as_whole(const Strings& rank_flags = {}) const;
  /// Of the ranked shards of a `SmallWeb`: the top ten of many kinds of query.
  void expect_results_as_whole() const;

  Strings flags{"--scope", "any"};
  Strings brokers;  ///< For each shard.
  std::string whole = new_path(".db");

 private:
  std::string start_;
  std::string stem_ = new_path("-shard");
};

void expect_success(const Outcome& outcome);
/// Of a shard's crawl.
void expect_all_done(const Outcome& outcome);
void expect_failure(const Outcome& outcome, int status, const std::string& cause);

}  // namespace ragno::test
