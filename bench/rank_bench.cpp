// Compares Ragno's PageRank with igraph's, on the same graphs and threads. bench/rank builds and runs it.
// Each time is the median of fresh processes, which take turns.

#include <algorithm>
#include <cstdio>

#include <nlohmann/json.hpp>

#include "base/output_file.hpp"
#include "base/strings.hpp"
#include "base/temporary_folder.hpp"
#include "base/units.hpp"
#include "bench/generators.hpp"
#include "bench/igraph_peer.hpp"
#include "bench/machine.hpp"
#include "bench/main.hpp"
#include "ranker/files/graph_file.hpp"
#include "ranker/solve/pagerank.hpp"
#include "ranker/threads.hpp"

namespace ragno::bench {
namespace {

constexpr double kTolerance = 1e-9;
constexpr std::string_view kPeerArgument = "--be-igraph";

struct Seconds {
  double solve = 0;
  double whole = 0;  ///< From the start of the process to its end.
};

/// Runs a program that prints the seconds of its solve as `ragno rank --json` does.
Seconds time_process(std::vector<std::string> command) {
  const Stopwatch clock;
  const std::string output = output_of(std::move(command));
  const double whole = clock.seconds();
  return {nlohmann::json::parse(output).at("seconds").at("solve"), whole};
}

double median_of(std::vector<Seconds>& runs, double Seconds::* part) {
  std::ranges::sort(runs, {}, part);
  return runs[runs.size() / 2].*part;
}

/// Bounds the error by the plain power step, which shares no code with either solver.
double proven_error(const RandomWalk& walk, const Scores& scores, std::string_view solver) {
  const double error = PowerStep(walk).residual(scores) / (1 - walk.damping);
  if (!(error < kTolerance)) throw Error("{} is only within {:.1e} of the true ranks", solver, error);
  return error;
}

/// Writes the edges sorted by source, as crawls and public data sets have them.
void write_edge_list(const Graph& graph, const std::string& path) {
  OutputFile output(path);
  reversed(graph).for_each_edge(
      [&](Node target, Node source, bool /*navigation*/) { output.print("{}\t{}\n", source, target); });
  output.commit();
}

void compare(std::string_view name, Graph graph, double bandwidth) {
  const RandomWalk walk{std::move(graph)};
  const auto links = static_cast<double>(walk.graph.edges());
  fmt::print("\n{}: {}, {}\n", name, counted(walk.graph.nodes(), "page"),
             counted(walk.graph.edges(), "link"));
  const TemporaryFolder scratch;
  const std::string path = scratch.path() + "/links.tsv";
  write_edge_list(walk.graph, path);

  std::vector<Seconds> own_runs;
  std::vector<Seconds> peer_runs;
  for (int round = 0; round < (links < 1e7 ? 15 : 3); ++round) {
    own_runs.push_back(time_process({RAGNO_PROGRAM, "rank", "--quiet", "--json", "--top", "10", "--graph",
                                     path, "--threads", std::to_string(ranker_threads())}));
    peer_runs.push_back(time_process({"/proc/self/exe", std::string(kPeerArgument), path}));
  }
  for (const auto& [label, part] :
       {std::pair("solve", &Seconds::solve), {"text to ranks", &Seconds::whole}}) {
    const double own = median_of(own_runs, part);
    const double peers = median_of(peer_runs, part);
    fmt::print("  {:<14} ragno {:.3f} s, igraph {:.3f} s: {:.1f} times as fast\n", label, own, peers,
               peers / own);
  }
  const double solve = median_of(own_runs, &Seconds::solve);
  const Ranking ours = pagerank(walk, {});
  const PeerRun peer = run_igraph(path);
  fmt::print("  L1 error       ragno {:.1e}, igraph {:.1e}\n", proven_error(walk, ours.scores, "ragno"),
             proven_error(walk, peer.scores, "igraph"));

  const double rate = links * static_cast<double>(ours.iterations()) / solve;
  fmt::print("  throughput     {:.2f} billion links a second; at 4 bytes a link, {:.0f}% of the bandwidth\n",
             rate / 1e9, 100 * rate * 4 / bandwidth);
  const RandomWalk changed{with_some_pages_changed(walk.graph)};
  fmt::print("  sweeps         {}; after 1% of pages change, {} cold and {} warm\n", ours.iterations(),
             pagerank(changed, {}).iterations(), pagerank(changed, {.start = ours.scores}).iterations());
  std::fflush(stdout);
}

void measure_memory() {
  Graph graph = web_like_graph(20'000'000);
  const std::size_t pages = graph.nodes();
  const std::size_t links = graph.edges();
  reset_peak_memory();
  const Stopwatch clock;
  if (!pagerank({std::move(graph)}, {}).converged) throw Error("the large graph did not converge");
  const std::size_t allowed = (6 * links) + (64 * pages);
  fmt::print(
      "\nmemory: {}, {}, solved in {:.1f} s\n  peak {}, graph included: {:.0f}% of 6 bytes a link and 64 a "
      "page\n",
      counted(pages, "page"), counted(links, "link"), clock.seconds(), format_size(peak_memory()),
      100.0 * static_cast<double>(peak_memory()) / static_cast<double>(allowed));
}

void run(std::vector<std::string> cases) {
  if (cases.size() == 2 && cases[0] == kPeerArgument)
    return fmt::print(R"({{"seconds": {{"solve": {}}}}})", run_igraph(cases[1]).solve_seconds);
  if (cases.empty()) cases = {"web", "rmat", "memory"};
  const double bandwidth = memory_bandwidth();
  fmt::print("{} threads; memory is read at {:.1f} GB/s\n", ranker_threads(), bandwidth / 1e9);
  for (const std::string& name : cases) {
    if (name == "web") {
      compare("web-like", web_like_graph(4'000'000), bandwidth);
    } else if (name == "rmat") {
      compare("R-MAT", rmat_graph(21), bandwidth);
    } else if (name == "memory") {
      measure_memory();
    } else {
      compare(name, without_isolated_nodes(read_graph_file(name).graph), bandwidth);
    }
  }
}

}  // namespace
}  // namespace ragno::bench

int main(int argc, char** argv) { return ragno::bench::run_main(argc, argv, ragno::bench::run); }
