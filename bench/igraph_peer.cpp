#include "bench/igraph_peer.hpp"

#include <cstdio>

#include <igraph.h>

#include "base/error.hpp"
#include "base/handle.hpp"
#include "base/time.hpp"

namespace ragno::bench {

// igraph's default error handler aborts, so its calls need no checks.
PeerRun run_igraph(const std::string& path) {
  const Handle<std::FILE, std::fclose> file(std::fopen(path.c_str(), "re"));
  if (!file) throw Error("cannot read {}: {}", path, last_system_error());
  igraph_t graph;
  igraph_read_graph_edgelist(&graph, file.get(), 0, true);
  const Handle<igraph_t, igraph_destroy> graph_owner(&graph);

  igraph_vector_t scores;
  igraph_vector_init(&scores, 0);
  const Handle<igraph_vector_t, igraph_vector_destroy> scores_owner(&scores);
  const Stopwatch clock;
  igraph_pagerank(&graph, IGRAPH_PAGERANK_ALGO_PRPACK, &scores, nullptr, igraph_vss_all(), true, 0.85,
                  nullptr, nullptr);
  const double seconds = clock.seconds();
  return {{scores.stor_begin, scores.end}, seconds};
}

}  // namespace ragno::bench
