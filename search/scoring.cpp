#include "search/scoring.hpp"

#include <algorithm>
#include <cmath>

namespace ragno {
namespace {

// Title, headings, body, anchors.
constexpr PerField<double> kWeight{5, 2, 1, 3};
constexpr PerField<double> kLengthEffect{0.9, 0.6, 0.75, 0.4};
constexpr double kSaturation = 2;

/// The most that PageRank adds, as a share of the weight of the query's rarest phrase.
constexpr double kRankShare = 0.05;

}  // namespace

TextScorer::TextScorer(const TextStatistics& statistics, const std::vector<std::size_t>& pages_with)
    : mean_length_(statistics.mean_length) {
  // This form stays positive for a word that most pages hold.
  for (const std::size_t pages : pages_with) {
    rarity_.push_back(
        std::log((static_cast<double>(statistics.pages) + 1) / (static_cast<double>(pages) + 0.5)));
  }
}

double TextScorer::score(std::span<const PerField<std::uint32_t>> counts,
                         const PerField<double>& lengths) const {
  PerField<double> worth{};
  for (std::size_t field = 0; field < kFieldCount; ++field) {
    worth[field] =
        kWeight[field] / (1 + (kLengthEffect[field] * ((lengths[field] / mean_length_[field]) - 1)));
  }
  double total = 0;
  for (std::size_t phrase = 0; phrase < rarity_.size(); ++phrase) {
    double frequency = 0;
    for (std::size_t field = 0; field < kFieldCount; ++field)
      frequency += worth[field] * counts[phrase][field];
    total += rarity_[phrase] * frequency * (kSaturation + 1) / (frequency + kSaturation);
  }
  return total;
}

double TextScorer::rank_bonus(double relative_rank) const {
  const double strength = std::sqrt(relative_rank);
  return kRankShare * std::ranges::max(rarity_) * (kSaturation + 1) * strength / (strength + 1);
}

}  // namespace ragno
