#include "ranker/solve/direct.hpp"

#include <Eigen/LU>

#include "base/error.hpp"
#include "base/units.hpp"

namespace ragno {

DirectSolution solve_directly(const Walk& walk) {
  const Graph& graph = walk.graph;
  const Node nodes = graph.nodes();
  if (nodes > kDirectLimit) {
    throw InputError("--method direct has a limit of {} pages, and this graph has {}. Use --method auto",
                     format_count(kDirectLimit), format_count(nodes));
  }
  const Scores chances = walk.link_chances();
  Eigen::MatrixXd matrix = Eigen::MatrixXd::Identity(nodes, nodes);
  Eigen::VectorXd landings(nodes);
  for (Node target = 0; target < nodes; ++target) {
    landings[target] = walk.landing(target);
    for (std::size_t edge = graph.offsets[target]; edge < graph.offsets[target + 1]; ++edge) {
      matrix(target, graph.sources[edge]) -= chances[graph.sources[edge]] * walk.weight(edge);
    }
  }
  const Eigen::PartialPivLU<Eigen::Ref<Eigen::MatrixXd>> factors(matrix);  // In place.
  const Eigen::VectorXd visits = factors.solve(landings).cwiseMax(0);
  const Eigen::VectorXd steps = factors.transpose().solve(Eigen::VectorXd::Ones(nodes));
  DirectSolution solution{{visits.begin(), visits.end()}, {steps.begin(), steps.end()}};
  normalise(solution.scores);
  return solution;
}

}  // namespace ragno
