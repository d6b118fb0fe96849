#include "ranker/solve/pagerank.hpp"

#include <cmath>

#include "base/error.hpp"
#include "ranker/solve/measure.hpp"
#include "ranker/threads.hpp"
#include "tests/ranker/graphs.hpp"
#include "tests/support/files.hpp"

namespace ragno::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using Matrix = std::vector<std::vector<long double>>;

constexpr std::array kExactMethods{Method::automatic, Method::power, Method::gauss_seidel, Method::direct};

/// The full transition matrix, straight from the definition: `[to][from]`.
Matrix transitions(const RandomWalk& walk) {
  const Node n = walk.graph.nodes();
  Matrix matrix(n, std::vector<long double>(n));
  walk.graph.for_each_edge([&](Node from, Node to, bool navigation) {
    matrix[to][from] = navigation ? walk.navigation_weight : 1;
  });
  for (Node from = 0; from < n; ++from) {
    long double out = 0;
    for (Node to = 0; to < n; ++to) out += matrix[to][from];
    for (Node to = 0; to < n; ++to) {
      matrix[to][from] = out == 0 ? walk.teleport_probability(to)
                                  : (walk.damping * matrix[to][from] / out) +
                                        ((1.0L - walk.damping) * walk.teleport_probability(to));
    }
  }
  return matrix;
}

/// Solves x = Gx with a sum of 1 by Gauss-Jordan elimination. Empty if there is more than one solution.
Scores dense_solution(const RandomWalk& walk) {
  Matrix rows = transitions(walk);
  const std::size_t n = rows.size();
  for (std::size_t i = 0; i < n; ++i) rows[i][i] -= 1;
  for (auto& row : rows) row.push_back(0);
  rows[0].assign(n + 1, 1);
  for (std::size_t column = 0; column < n; ++column) {
    std::swap(rows[column],
              *std::ranges::max_element(std::span(rows).subspan(column), {},
                                        [&](const auto& row) { return std::abs(row[column]); }));
    if (std::abs(rows[column][column]) < 1e-13) return {};
    for (std::size_t i = 0; i < n; ++i) {
      const long double factor = i == column ? 0 : rows[i][column] / rows[column][column];
      for (std::size_t j = 0; j <= n; ++j) rows[i][j] -= factor * rows[column][j];
    }
  }
  Scores scores;
  for (std::size_t i = 0; i < n; ++i) scores.push_back(static_cast<double>(rows[i][n] / rows[i][i]));
  return scores;
}

RandomWalk random_walk(std::mt19937& random, double damping) {
  const Node nodes = 1 + (random() % 25);
  RandomWalk walk{random_graph(random, nodes, random() % (4 * nodes)), damping,
                  std::array{1.0, 1.0, 0.3, 0.0, 4.0}[random() % 5]};
  if (random() % 2 == 0) {
    for (Node node = 0; node < nodes; ++node)
      walk.teleport.push_back(node == 0 ? 1 : static_cast<double>(random() % 3));
    normalise(walk.teleport);
  }
  return walk;
}

TEST(PageRank, WorkedExamples) {
  for (const Method method : kExactMethods) {
    EXPECT_THAT(pagerank({graph_of("ab ac ad bc bd ca da dc"), 1}, {method}).scores,
                near({12. / 31, 4. / 31, 9. / 31, 6. / 31}));
    EXPECT_THAT(pagerank({graph_of("ab ba cd dc ec ed")}, {method}).scores,
                near({0.2, 0.2, 0.285, 0.285, 0.03}));
  }
}

TEST(PageRank, PowerStepsMatchTheTextbook) {
  const Ranking ranking =
      pagerank({graph_of("ac ba bc ca da dc de eb"), 1}, {.iterations = 2, .trace = true});
  EXPECT_THAT(ranking.trace, ElementsAre(near({11. / 30, 0.2, 11. / 30, 0, 1. / 15}),
                                         near({7. / 15, 1. / 15, 7. / 15, 0, 0})));
  EXPECT_FALSE(ranking.converged);
}

TEST(PageRank, EveryMethodMatchesTheDenseSolutionWithinItsBound) {
  std::mt19937 random(1);
  for (int round = 0; round < 400; ++round) {
    const RandomWalk walk = random_walk(random, std::array{0.85, 0.85, 0.0, 0.5, 0.99, 0.999}[round % 6]);
    const Scores exact = dense_solution(walk);
    for (const Method method : kExactMethods) {
      const Ranking ranking =
          pagerank(walk, {.method = method, .sinks = round % 2 == 0 ? Sinks::spread : Sinks::top_up});
      ASSERT_TRUE(ranking.converged) << round << ' ' << ranking.method;
      ASSERT_LE(distance(ranking.scores, exact), *ranking.error_bound + 1e-15)
          << round << ' ' << ranking.method;
      ASSERT_LE(ranking.error_bound, 1e-9);
      ASSERT_GE(std::ranges::min(ranking.scores), 0);
    }
  }
}

TEST(PageRank, TheBoundHoldsBeforeConvergenceToo) {
  std::mt19937 random(2);
  for (int round = 0; round < 600; ++round) {
    const RandomWalk walk = random_walk(random, round % 3 == 0 ? 1 : 0.85);
    const Scores exact = dense_solution(walk);
    if (exact.empty()) continue;
    for (const Method method : {Method::power, Method::gauss_seidel}) {
      const Ranking ranking = pagerank(walk, {.method = method, .iterations = round % 40});
      ASSERT_LE(distance(ranking.scores, exact), *ranking.error_bound + 1e-15)
          << round << ' ' << ranking.method;
    }
  }
}

TEST(PageRank, AtDampingOneItIsSolvedExactlyWhenItIsUnique) {
  std::mt19937 random(3);
  int unique = 0;
  for (int round = 0; round < 500; ++round) {
    const RandomWalk walk = random_walk(random, 1);
    const Scores exact = dense_solution(walk);
    if (exact.empty()) {
      ASSERT_THAT(message_of([&] { pagerank(walk, {}); }), HasSubstr("not unique")) << round;
      continue;
    }
    ++unique;
    for (const SolveOptions& options :
         {SolveOptions(), SolveOptions{.max_iterations = 100'000}}) {  // By elimination, and by lazy steps.
      const Ranking ranking = pagerank(walk, options);
      ASSERT_TRUE(ranking.converged) << round;
      ASSERT_LE(distance(ranking.scores, exact), *ranking.error_bound + 1e-15) << round;
    }
  }
  EXPECT_GT(unique, 200);
  EXPECT_LT(unique, 480);
}

TEST(PageRank, AutoConvergesOnAPeriodicGraphWherePowerDoesNot) {
  const RandomWalk walk{graph_of("ab ba ca"), 1};
  EXPECT_FALSE(pagerank(walk, {.method = Method::power, .max_iterations = 500}).converged);
  EXPECT_THAT(pagerank(walk, {}).scores, near({0.5, 0.5, 0}));
}

TEST(PageRank, ALongRingIsSolvedAtDampingOne) {
  constexpr Node kLength = 6000;
  RawLinks links(1, {RawLink(0, 2)});
  for (Node node = 0; node < kLength; ++node) links[0].emplace_back(node, (node + 1) % kLength);
  const Ranking ranking = pagerank({build_graph(kLength, std::move(links)), 1}, {});
  EXPECT_TRUE(ranking.converged);
  EXPECT_NEAR(ranking.scores[1], 0.5 / (kLength - 0.5), 1e-12);
}

TEST(PageRank, TheSurferIsWithinItsStandardErrorAndDeterministic) {
  std::mt19937 random(4);
  for (int round = 0; round < 30; ++round) {
    const RandomWalk walk = random_walk(random, 0.85);
    const SolveOptions options{.method = Method::surfer, .surfer_steps = 200'000, .seed = 7};
    const Ranking ranking = pagerank(walk, options);
    EXPECT_LE(distance(ranking.scores, dense_solution(walk)), (4 * *ranking.standard_error) + 1e-12) << round;
    EXPECT_LT(ranking.standard_error, 0.03);
    EXPECT_EQ(pagerank(walk, options).scores, ranking.scores);
  }
}

TEST(PageRank, RemovedSinksAreRestoredInReverseOrder) {
  const double third = (0.15 / 2) + (0.85 * 0.5 / 2);
  Scores expected{0.5, 0.5, third, (0.15 / 2) + (0.85 * third)};
  normalise(expected);
  for (const Method method : kExactMethods)
    EXPECT_THAT(pagerank({graph_of("ab ba bc cd")}, {method, Sinks::remove}).scores, near(expected));

  const Ranking chain = pagerank({graph_of("ab bc")}, {.sinks = Sinks::remove});
  EXPECT_THAT(chain.warnings, ElementsAre(HasSubstr("leaves no page")));
  EXPECT_THAT(chain.scores, near(dense_solution({graph_of("ab bc")})));
}

TEST(PageRank, ALargeGraphGivesTheSameBitsOnAnyNumberOfThreads) {
  std::mt19937 random(5);
  RandomWalk walk{random_graph(random, 150'000, 1'200'000), 0.85, 0.3, Scores(150'000, 1)};
  walk.teleport[7] = 50'000;
  normalise(walk.teleport);
  set_ranker_threads(1);
  const Ranking single_threaded = pagerank(walk, {});
  EXPECT_LE(PowerStep(walk).residual(single_threaded.scores) / 0.15, 1e-9);
  for (const unsigned threads : {2U, 3U}) {
    set_ranker_threads(threads);
    EXPECT_TRUE(pagerank(walk, {}).scores == single_threaded.scores) << threads;
  }
  EXPECT_THAT(message_of<InputError>([&] { pagerank(walk, {Method::direct}); }), HasSubstr("limit of 5,000"));
}

TEST(PageRank, AWarmStartNeedsFewerSweeps) {
  std::mt19937 random(6);
  const Graph before = random_graph(random, 20'000, 60'000);
  const RandomWalk after{without_edges(before, [](Node source, Node, bool) { return source % 1000 == 0; })};
  const Ranking cold = pagerank(after, {});
  const Ranking warm = pagerank(after, {.start = pagerank({before}, {}).scores});
  EXPECT_LT(warm.iterations(), cold.iterations());
  EXPECT_LE(distance(warm.scores, cold.scores), 2e-9);
}

TEST(Order, TiesAreBrokenByName) {
  Ranking ranking = pagerank({graph_of("ab ba cd dc ec ed")}, {});
  EXPECT_THAT(sort_by_score(ranking, 1e-9), ElementsAre(2, 3, 0, 1, 4));
  EXPECT_EQ(ranking.scores[2], ranking.scores[3]);
  EXPECT_LE(ranking.error_bound.value(), 1e-9);
}

TEST(Measures, HubsAndAuthorities) {
  const double golden = (std::sqrt(5.0) - 1) / 2;
  EXPECT_THAT(compute(Measure::hub, {graph_of("ac ad bc")}, {}, {}).scores, near({golden, 1 - golden, 0, 0}));
  EXPECT_THAT(compute(Measure::authority, {graph_of("ac ad bc")}, {}, {}).scores,
              near({0, 0, golden, 1 - golden}));
  EXPECT_THAT(compute(Measure::indegree, {graph_of("ac ad bc")}, {}, {}).scores, ElementsAre(0, 0, 2, 1));
}

TEST(Measures, HubsAndAuthoritiesAreEachOthersSums) {
  std::mt19937 random(7);
  for (int round = 0; round < 100; ++round) {
    const Graph graph = random_graph(random, 20, 60);
    const Scores hubs = compute(Measure::hub, {graph}, {}, {}).scores;
    Scores sums(graph.nodes());
    graph.for_each_edge([&](Node from, Node to, bool) { sums[to] += hubs[from]; });
    normalise(sums);
    ASSERT_THAT(compute(Measure::authority, {graph}, {}, {}).scores, near(sums, 1e-8));
  }
}

TEST(Measures, TrustRankAndSpamMassMatchTheDenseSolution) {
  std::mt19937 random(8);
  for (int round = 0; round < 100; ++round) {
    const Graph graph = random_graph(random, 12, 25);
    Scores trusted(12);
    trusted[0] = 1;
    const Scores trust = dense_solution({graph, 0.85, 1, trusted});
    Scores mass = dense_solution({graph});
    for (Node node = 0; node < 12; ++node) mass[node] = std::max(0.0, 1 - (trust[node] / mass[node]));
    ASSERT_THAT(compute(Measure::trustrank, {graph}, trusted, {}).scores, near(trust));
    ASSERT_THAT(compute(Measure::spam_mass, {graph}, trusted, {}).scores, near(mass));
  }
}

}  // namespace
}  // namespace ragno::test
