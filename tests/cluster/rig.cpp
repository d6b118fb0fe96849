#include "tests/cluster/rig.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "reports/integrity.hpp"

namespace ragno::test {

Strings operator+(Strings first, const Strings& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

void expect_success(const Outcome& outcome) { EXPECT_EQ(outcome.status, 0) << outcome.err; }

void expect_all_done(const Outcome& outcome) {
  expect_success(outcome);
  EXPECT_THAT(outcome.err, HasSubstr("All shards are done"));
}

Nats::Nats(Strings flags, Strings launcher) : flags_(std::move(flags)), launcher_(std::move(launcher)) {
  port_ = std::to_string(free_port());
  start();
}

void Nats::start() {
  const char* program =
      std::filesystem::exists("/usr/sbin/nats-server") ? "/usr/sbin/nats-server" : "nats-server";
  server.emplace(launcher_ + Strings{program, "--addr", "127.0.0.1", "--port", port_, "--store_dir", store} +
                 flags_);
  if (!eventually([&] { return contains(server->errors(), "Server is ready"); }))
    throw Error("nats-server did not start: {}", server->errors());
}

std::string Nats::url(std::string_view prefix, std::string_view host) const {
  return fmt::format("{}{}:{}", prefix, host, port_);
}

Shards::Shards(const Nats& nats, std::string start, int count)
    : brokers(count, nats.url()), machines(count), start_(std::move(start)) {}

Strings Shards::crawl_command(int shard) const {
  const std::string part = fmt::format("{}/{}", shard, brokers.size());
  return machines.at(shard).launcher + Strings{"ragno", "crawl", start_, "--db", path_of(shard)} +
         Strings{"--shard", part, "--nats", brokers.at(shard), "--max-time", "2m", "--threads", "1"} + flags;
}

void Shards::crawl(const Strings& more) {
  std::deque<Process> running;
  for (int shard = 0; shard < std::ssize(brokers); ++shard) running.emplace_back(crawl_command(shard) + more);
  for (Process& shard : running) expect_all_done(shard.wait());
}

Outcome Shards::rank(const Strings& more, std::optional<int> processes) const {
  const std::string count = std::to_string(processes.value_or(brokers.size()));
  return run(Strings{"mpirun", "--allow-run-as-root", "--oversubscribe", "--timeout", "120", "-n", count} +
             Strings{"--mca", "pml", "ob1", "-x", "ASAN_OPTIONS=detect_leaks=0"} + mpi_flags +
             Strings{CLUSTER_RANK, "--db", stem_ + "{}.db"} + more);
}

void Shards::run_unsharded(const Strings& more) const {
  expect_success(run(Strings{"ragno", "run", start_, "--db", unsharded} + flags + more));
}

std::string Shards::serve(std::deque<Server>& servers) const {
  std::string list;
  for (int shard = 0; shard < std::ssize(brokers); ++shard)
    list += (shard == 0 ? "" : ",") +
            servers.emplace_back(Strings{"--db", path_of(shard)}, machines[shard]).url();
  return list;
}

Strings Shards::sql(std::string_view query) const {
  Strings rows;
  for (int shard = 0; shard < std::ssize(brokers); ++shard)
    rows = rows + Database(path_of(shard)).list<std::string>(query);
  std::ranges::sort(rows);
  return rows;
}

void Shards::expect_views_as_unsharded(const Strings& rank_flags) const {
  expect_success(rank(rank_flags));
  Database db(unsharded);
  for (const char* query :
       {R"(SELECT json_array(url, state, reason, http_status, title, language, depth, merged_into, noindex)
           FROM pages)",
        "SELECT json_array(source, target, anchor, nofollow, navigation) FROM links",
        "SELECT json_array(source, target, navigation) FROM graph_edges",
        "SELECT json_array(position, url, title, in_links, out_links) FROM ranked_pages",
        "SELECT text || hex(anchor_text) FROM indexed_source JOIN url ON id = node"}) {
    const Strings actual = sql(query);
    const Strings expected = db.list<std::string>(fmt::format("{} ORDER BY 1", query));
    Strings extra;
    Strings missing;
    std::ranges::set_difference(actual, expected, std::back_inserter(extra));
    std::ranges::set_difference(expected, actual, std::back_inserter(missing));
    EXPECT_FALSE(expected.empty());
    EXPECT_THAT(extra, IsEmpty()) << query;
    EXPECT_THAT(missing, IsEmpty()) << query;
  }
  double distance = 0;
  for (int shard = 0; shard < std::ssize(brokers); ++shard) {
    Database part(path_of(shard));
    for (const auto [url, score] : part.rows<std::string, double>("SELECT url, pagerank FROM ranked_pages"))
      distance += std::abs(
          score - db.value<double>("SELECT pagerank FROM ranked_pages WHERE url = ?", url).value_or(1));
    EXPECT_THAT(check_integrity(part), IsEmpty());
  }
  EXPECT_LT(distance, 2e-9);
}

void Shards::expect_results_as_unsharded() const {
  std::deque<Server> servers;
  const std::string list = serve(servers);
  const auto answer_to = [](const Strings& arguments) {
    return nlohmann::json::parse(run(Strings{"ragno", "search", "--json"} + arguments).out);
  };
  for (const Strings& query : std::vector<Strings>{{"walrus"},
                                                   {"polar bears"},
                                                   {"\"arctic ice\""},
                                                   {"narwhal OR puffins"},
                                                   {"seal -fish"},
                                                   {"gla* tusk"},
                                                   {"title:lantern"},
                                                   {"compass NEAR voyage"},
                                                   {"our partner"},
                                                   {"licence"},
                                                   {"mirrored"},
                                                   {"url:alias"},
                                                   {"walrsu"},
                                                   {"the compass voyage", "--match", "any"},
                                                   {"harbour", "--order", "pagerank"},
                                                   {"cliffs nest", "--order", "cosine"},
                                                   {"plankton", "--order", "text", "--offset", "10"},
                                                   {"current", "--explain"},
                                                   {"how do polr bears wnader", "--match", "auto"},
                                                   {"northern ligh", "--match", "auto", "--prefix"},
                                                   {"northernlights", "--match", "auto"}}) {
    SCOPED_TRACE(query[0]);
    const auto ours = answer_to(Strings{"--shards", list} + query);
    const auto theirs = answer_to(Strings{"--db", unsharded} + query);
    for (const char* key : {"partial", "did_you_mean", "searched_for"})
      EXPECT_EQ(ours[key], theirs[key]) << key;
    // Each shard has a near-duplicate, and the coordinator folds only those that the shards return.
    const bool is_exact = ours["total_is_exact"];
    EXPECT_NEAR(ours["total"], theirs["total"], is_exact ? 0 : 2);
    ASSERT_EQ(ours["results"].size(), theirs["results"].size());
    EXPECT_EQ(ours["results"].empty(), query[0] == "walrsu");
    for (std::size_t i = 0; i < ours["results"].size(); ++i) {
      for (const char* key : {"url", "title", "snippet", "marks", "section"})
        EXPECT_EQ(ours["results"][i][key], theirs["results"][i][key]) << i;
      const Strings duplicates = ours["results"][i]["duplicates"];
      const Strings all_duplicates = theirs["results"][i]["duplicates"];
      EXPECT_THAT(duplicates, testing::IsSubsetOf(all_duplicates));
      // One near-duplicate may match by the text of a link to it, and no shard then returns the others.
      const bool may_match_alone = ours["results"][i]["title"] == "Mirror" && query[0] != "mirrored";
      EXPECT_TRUE(!is_exact || may_match_alone || duplicates == all_duplicates) << i;
      EXPECT_NEAR(ours["results"][i]["score"], theirs["results"][i]["score"], 1e-5);
    }
  }
}

Server::Server(const Strings& flags, const Machine& machine)
    : process(machine.launcher + Strings{"ragno", "serve", "--listen", machine.address + ":0"} + flags),
      address(machine.address) {
  port = wait_for_port(process);
}

}  // namespace ragno::test
