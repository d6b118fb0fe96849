// Gauss-Seidel uses each new score at once, which halves the sweeps that the power method needs. This
// variant adds four things:
//
// - The teleport mass is computed from the current total, not from 1. That renormalises each sweep for free.
// - Blocks are swept in a few waves. Within a wave they read each other's old scores, and publish their
//   own only when all are done, so no result depends on which thread ran what.
// - A block with many internal links is swept twice while it is in cache.
// - Every few sweeps are extrapolated (extrapolation.hpp).
//
// None of this is trusted: `residual` applies the plain definition, and the error bound comes from that.

#include "ranker/solve/gauss_seidel.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "ranker/graph/large_vector.hpp"
#include "ranker/solve/row_sums.hpp"
#include "ranker/solve/schedule.hpp"
#include "ranker/solve/vector_loops.hpp"
#include "ranker/threads.hpp"

namespace ragno {
namespace {

constexpr std::size_t kWaves = 4;

/// One thread's copy of the block that it is working on, by slot.
struct Workspace {
  explicit Workspace(std::size_t slots) : contributions(slots), external(slots), next(slots) {}

  Scores contributions;  ///< What each node passes along each of its links.
  Scores external;       ///< What each receives from jumps and from other blocks.
  Scores next;
};

struct BlockTotals {
  Masses masses;
  double change = 0;
};

class GaussSeidel final : public Iteration {
 public:
  GaussSeidel(RandomWalk walk, Scores start)
      : damping_(walk.damping),
        navigation_weight_(walk.navigation_weight),
        link_probs_(walk.link_probabilities()),
        teleport_(std::move(walk.teleport)),
        scores_(std::move(start)),
        graph_(std::move(walk.graph), navigation_weight_ != 1),
        contributions_(large_vector<double>(scores_.size())),
        history_(large_vector<float>(scores_.size() * kHistory)),
        totals_(graph_.blocks().size()),
        workspaces_(std::min<std::size_t>(ranker_threads(), totals_.size()),
                    Workspace(std::ranges::max_element(graph_.blocks(), {}, &Block::size)->size())),
        schedule_(schedule_blocks(graph_.blocks(), kWaves, workspaces_.size())) {
    for_each_block([this](const Block& block, BlockTotals& totals, Workspace& workspace) {
      for (Scores* values : {&link_probs_, &teleport_, &scores_}) {
        if (values->empty()) continue;
        const auto slice = slice_of(*values, block);
        std::ranges::copy(slice, workspace.next.begin());
        for (std::size_t slot = 0; slot < slice.size(); ++slot)
          slice[slot] = workspace.next[block.node_at[slot]];
      }
      totals.masses = sum_masses(slice_of(scores_, block), &link_probs_[block.first]);
      publish(block);
    });
  }

  double step() override {
    if (sweeps_ > 0 && sweeps_ % kHistory == 0) extrapolate();
    const double teleported = teleport_mass();
    for (const auto& wave : schedule_) {
      for_each_block({&wave, 1}, [&](const Block& block, BlockTotals& totals, Workspace& workspace) {
        sweep(block, teleported, totals, workspace);
      });
      for_each_block({&wave, 1}, [&](const Block& block, BlockTotals&, Workspace&) { publish(block); });
    }
    ++sweeps_;
    return change_ = relative_change();
  }

  Scores scores() const override {
    const double scale = 1 / mass();
    Scores scores = large_vector<double>(scores_.size());
#pragma omp parallel for if (graph_.blocks().size() > kWaves)
    for (const Block& block : graph_.blocks()) {
      for (std::size_t slot = 0; slot < block.size(); ++slot)
        scores[block.first + block.node_at[slot]] = scores_[block.first + slot] * scale;
    }
    return scores;
  }

  double residual() override {
    const double teleported = teleport_mass();
    for_each_block([&](const Block& block, BlockTotals& totals, Workspace& workspace) {
      load(block, teleported, workspace);
      double change = 0;
      for_each_row_sum<Slot>(block.inner_runs, block.inner_sources, workspace.contributions.data(),
                             [&](std::size_t slot, double sum) {
                               change +=
                                   std::abs(workspace.external[slot] + sum - scores_[block.first + slot]);
                             });
      totals.change = change;
    });
    return relative_change();
  }

 private:
  static std::span<double> slice_of(Scores& values, const Block& block) {
    return std::span(values).subspan(block.first, block.size());
  }
  std::span<float> history_of(const Block& block) {
    return std::span(history_).subspan(block.first * kHistory, block.size() * kHistory);
  }

  void for_each_block(std::span<const Schedule::value_type> waves, auto work) {
#pragma omp parallel for schedule(static, 1) if (graph_.blocks().size() > kWaves)
    for (std::size_t thread = 0; thread < workspaces_.size(); ++thread) {
      for (const auto& wave : waves) {
        for (const std::size_t i : wave[thread]) work(graph_.blocks()[i], totals_[i], workspaces_[thread]);
      }
    }
  }
  void for_each_block(auto work) { for_each_block(schedule_, work); }

  double total(auto part) const {
    long double sum = 0;
    for (const BlockTotals& totals : totals_) sum += part(totals);
    return static_cast<double>(sum);
  }
  double mass() const {
    return total([](const BlockTotals& it) { return it.masses.all; });
  }
  double relative_change() const {
    return total([](const BlockTotals& it) { return it.change; }) / mass();
  }
  double teleport_mass() const {
    return ((1 - damping_) * mass()) +
           (damping_ * total([](const BlockTotals& it) { return it.masses.on_sinks; }));
  }

  void load(const Block& block, double teleported, Workspace& workspace) const {
    std::copy_n(&contributions_[block.first], block.size(), workspace.contributions.begin());
    double* external = workspace.external.data();
    if (teleport_.empty()) {
      std::fill_n(external, block.size(), teleported / static_cast<double>(scores_.size()));
    } else {
      for (std::size_t slot = 0; slot < block.size(); ++slot)
        external[slot] = teleported * teleport_[block.first + slot];
    }
    for (const auto& [edges, weight] :
         {std::pair(&block.outer, 1.0), std::pair(&block.navigation, navigation_weight_)}) {
      for_each_row_sum<Node>(edges->runs, edges->sources.data(), contributions_.data(),
                             [external, slots = edges->slots.data(), factor = weight](
                                 std::size_t row, double sum) { external[slots[row]] += factor * sum; });
    }
  }

  void sweep(const Block& block, double teleported, BlockTotals& totals, Workspace& workspace) {
    load(block, teleported, workspace);
    double* contributions = workspace.contributions.data();
    double* next = workspace.next.data();
    const double* external = workspace.external.data();
    const double* link_probs = &link_probs_[block.first];
    // Near damping 1, oscillating scores would look converged after an even number of passes.
    const int passes = block.is_worth_second_pass && damping_ <= 0.99 ? 2 : 1;
    for (int pass = 0; pass < passes; ++pass) {
      for_each_row_sum<Slot>(block.inner_runs, block.inner_sources, contributions,
                             [=](std::size_t slot, double sum) {
                               const double score = external[slot] + sum;
                               next[slot] = score;
                               contributions[slot] = score * link_probs[slot];
                             });
    }
    totals.change =
        update_scores(slice_of(scores_, block), next, &history_of(block)[sweeps_ % kHistory * block.size()]);
    totals.masses = sum_masses(slice_of(scores_, block), link_probs);
  }

  void publish(const Block& block) {
    multiply(slice_of(contributions_, block), &scores_[block.first], &link_probs_[block.first]);
  }

  void extrapolate() {
    // If the last attempt did worse than power steps would have, plain sweeps must catch up first.
    if (change_ >= change_when_extrapolated_ * std::pow(damping_, kHistory)) return;
    change_when_extrapolated_ = change_;
    // Blocks are nearly independent, and each has its own slowly decaying error components.
    for_each_block([&](const Block& block, BlockTotals& totals, Workspace&) {
      const auto weights = extrapolation_weights(gram_matrix_of(history_of(block)));
      if (!weights) return;
      apply_extrapolation(slice_of(scores_, block), history_of(block).data(), *weights);
      totals.masses = sum_masses(slice_of(scores_, block), &link_probs_[block.first]);
      publish(block);
    });
  }

  double damping_;
  double navigation_weight_;
  // Within each block these three are in the order of its slots. The scores are not kept at a sum of 1.
  Scores link_probs_;
  Scores teleport_;
  Scores scores_;
  BlockedGraph graph_;
  Scores contributions_;  ///< The published contributions, in the same order.
  std::vector<float> history_;
  std::vector<BlockTotals> totals_;
  std::vector<Workspace> workspaces_;
  Schedule schedule_;
  std::size_t sweeps_ = 0;
  double change_ = 0;
  double change_when_extrapolated_ = std::numeric_limits<double>::infinity();
};

}  // namespace

std::unique_ptr<Iteration> make_gauss_seidel(RandomWalk walk, Scores start) {
  return std::make_unique<GaussSeidel>(std::move(walk), std::move(start));
}

}  // namespace ragno
