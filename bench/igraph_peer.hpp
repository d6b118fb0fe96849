#pragma once

#include <string>

#include "ranker/graph/graph.hpp"

namespace ragno::bench {

struct PeerRun {
  Scores scores;
  double solve_seconds = 0;
};

/// Runs igraph's C library on an edge list of numbers from 0: its own reader, then PRPACK at damping 0.85.
PeerRun run_igraph(const std::string& path);

}  // namespace ragno::bench
