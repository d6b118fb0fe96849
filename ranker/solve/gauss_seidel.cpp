#include "ranker/solve/gauss_seidel.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "ranker/solve/row_sums.hpp"

namespace ragno {
namespace {

constexpr std::size_t kWaves = 4;

class GaussSeidel final : public Iteration {
 public:
  GaussSeidel(Walk walk, Scores start)
      : damping_(walk.damping),
        navigation_weight_(walk.navigation_weight),
        chance_(walk.link_chances()),
        teleport_(std::move(walk.teleport)),
        score_(std::move(start)),
        sent_(score_.size()),
        graph_(std::move(walk.graph), navigation_weight_ != 1),
        totals_(graph_.blocks().size()) {
    in_parallel(0, 1, [this](const Block& block, Totals& totals, Scratch& scratch) {
      for (Scores* values : {&chance_, &teleport_, &score_}) {
        if (values->empty()) continue;
        double* own = values->data() + block.first;
        std::copy_n(own, block.size(), scratch.sent.data());
        for (std::size_t slot = 0; slot < block.size(); ++slot) own[slot] = scratch.sent[block.node_at[slot]];
      }
      add_up(block, totals);
      publish(block);
    });
  }

  double step() override {
    const double jumping = total(&Totals::jumping);
    for (std::size_t wave = 0; wave < kWaves; ++wave) {
      in_parallel(wave, kWaves, [&](const Block& block, Totals& totals, Scratch& scratch) {
        relax(block, jumping, totals, scratch);
      });
      in_parallel(wave, kWaves, [&](const Block& block, Totals&, Scratch&) { publish(block); });
    }
    return total(&Totals::change) / total(&Totals::sum);
  }

  Scores scores() const override {
    const double sum = total(&Totals::sum);
    Scores scores(score_.size());
    for (const Block& block : graph_.blocks()) {
      for (std::size_t slot = 0; slot < block.size(); ++slot)
        scores[block.first + block.node_at[slot]] = score_[block.first + slot] / sum;
    }
    return scores;
  }

  double residual() override {
    const double jumping = total(&Totals::jumping);
    in_parallel(0, 1, [&](const Block& block, Totals& totals, Scratch& scratch) {
      prepare(block, jumping, scratch);
      const double* score = &score_[block.first];
      double change = 0;
      for_each_row_sum<Slot>(block.inner_runs, block.inner_sources, scratch.sent.data(),
                             [&](std::size_t slot, double sum) {
                               change += std::abs(scratch.outside[slot] + sum - score[slot]);
                             });
      totals.change = change;
    });
    return total(&Totals::change) / total(&Totals::sum);
  }

 private:
  struct Totals {
    double sum = 0;
    double jumping = 0;
    double change = 0;
  };
  struct Scratch {
    Scores sent = Scores(BlockedGraph::kBlockNodes);
    Scores outside = Scores(BlockedGraph::kBlockNodes);
    Scores next = Scores(BlockedGraph::kBlockNodes);
  };

  void in_parallel(std::size_t first, std::size_t stride, auto work) {
    const auto blocks = graph_.blocks();
#pragma omp parallel for schedule(dynamic) if (blocks.size() > stride)
    for (std::size_t i = first; i < blocks.size(); i += stride) {
      thread_local Scratch scratch;
      work(blocks[i], totals_[i], scratch);
    }
  }

  double total(double Totals::* part) const {
    long double sum = 0;
    for (const Totals& totals : totals_) sum += totals.*part;
    return static_cast<double>(sum);
  }

  void prepare(const Block& block, double jumping, Scratch& scratch) const {
    const std::size_t size = block.size();
    double* outside = scratch.outside.data();
    for (std::size_t slot = 0; slot < size; ++slot)
      scratch.sent[slot] = score_[block.first + slot] * chance_[block.first + slot];
    if (teleport_.empty()) {
      std::fill_n(outside, size, jumping / static_cast<double>(score_.size()));
    } else {
      for (std::size_t slot = 0; slot < size; ++slot) outside[slot] = jumping * teleport_[block.first + slot];
    }
    const auto gather = [&](const Block::Gathered& edges, double weight) {
      for_each_row_sum<Node>(edges.runs, edges.sources, sent_.data(),
                             [&](std::size_t row, double sum) { outside[edges.slots[row]] += weight * sum; });
    };
    gather(block.outer, 1);
    gather(block.navigation, navigation_weight_);
  }

  void relax(const Block& block, double jumping, Totals& totals, Scratch& scratch) {
    prepare(block, jumping, scratch);
    double* sent = scratch.sent.data();
    double* next = scratch.next.data();
    const double* outside = scratch.outside.data();
    const double* chance = &chance_[block.first];
    for_each_row_sum<Slot>(block.inner_runs, block.inner_sources, sent, [&](std::size_t slot, double sum) {
      next[slot] = outside[slot] + sum;
      sent[slot] = next[slot] * chance[slot];
    });
    totals.change = 0;
    for (std::size_t slot = 0; slot < block.size(); ++slot) {
      totals.change += std::abs(next[slot] - std::exchange(score_[block.first + slot], next[slot]));
    }
    add_up(block, totals);
  }

  void add_up(const Block& block, Totals& totals) const {
    totals.sum = totals.jumping = 0;
    for (std::size_t i = block.first; i < block.first + block.size(); ++i) {
      totals.sum += score_[i];
      totals.jumping += score_[i] * (chance_[i] > 0 ? 1 - damping_ : 1);
    }
  }

  void publish(const Block& block) {
    for (std::size_t slot = 0; slot < block.size(); ++slot) {
      sent_[block.first + block.node_at[slot]] = score_[block.first + slot] * chance_[block.first + slot];
    }
  }

  double damping_;
  double navigation_weight_;
  Scores chance_;
  Scores teleport_;
  Scores score_;
  Scores sent_;
  BlockedGraph graph_;
  std::vector<Totals> totals_;
};

}  // namespace

std::unique_ptr<Iteration> make_gauss_seidel(Walk walk, Scores start) {
  return std::make_unique<GaussSeidel>(std::move(walk), std::move(start));
}

}  // namespace ragno
