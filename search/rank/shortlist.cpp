#include "search/rank/shortlist.hpp"

#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "indexer/text/tokens.hpp"

namespace ragno {
namespace {

constexpr double kMatchesWorthGuessing = 1500;
constexpr double kWantedOfOneWord = 200;
constexpr double kWantedOfMany = 500;
constexpr std::size_t kMostTerms = 24;

}  // namespace

std::optional<Shortlist> Shortlist::make(const Plan& plan, Corpus& corpus, const std::string& also) {
  const auto pages = static_cast<double>(corpus.statistics().pages);
  const double matches = plan.share_of_pages * pages;
  std::vector<const Terms*> positions;
  std::size_t terms = 0;
  for (const Wanted& wanted : plan.wanted) {
    for (const Terms& position : wanted.positions) {
      terms += position.choices.size();
      if (!position.empty()) positions.push_back(&position);
    }
  }
  if (matches < kMatchesWorthGuessing || positions.empty() || terms > kMostTerms) return std::nullopt;

  // Each word brings its share of the list, and a rare one, which earns more, brings more.
  const auto rarity_of = [&](const Terms* position) {
    return std::log1p(pages / static_cast<double>(position->pages));
  };
  const double all_rarity =
      std::transform_reduce(positions.begin(), positions.end(), 0.0, std::plus(), rarity_of);
  std::vector<std::string> choices;
  if (!also.empty()) choices.push_back(also);
  double left_out = 1;
  for (const Terms* position : positions) {
    const auto holders = static_cast<double>(position->pages);
    const double wanted = (positions.size() == 1 ? kWantedOfOneWord : kWantedOfMany) * rarity_of(position) /
                          all_rarity * holders / std::min(matches, holders);
    double taken = 0;
    if (holders <= 2 * wanted) {  // Among alternatives, each page of a rare word may lead.
      for (const std::string& term : position->choices) choices.push_back(fmt::format("\"{} \"", term));
      left_out *= 1 - std::min(1.0, holders / matches);
      continue;
    }
    for (int tier = kTiers - 1; tier >= 0 && taken < wanted; --tier) {
      for (const std::string& term : position->choices) {
        const std::size_t size = corpus.dictionary().tier_sizes(term)[tier];
        if (size > 0) choices.push_back(fmt::format("\"{} \"", tier_token_of(term, tier)));
        taken += static_cast<double>(size);
      }
    }
    if (taken < wanted / 4) return std::nullopt;
    left_out *= 1 - (taken / std::max(holders, matches));
  }
  if (left_out < 0.5) return std::nullopt;
  return Shortlist{fmt::format("{} AND ({})", plan.expression, fmt::join(choices, " OR ")), 1 - left_out,
                   corpus.statistics().pages};
}

std::size_t Shortlist::estimate_total(std::size_t found) const {
  return std::min(most_matches, static_cast<std::size_t>(static_cast<double>(found) / share_of_matches));
}

}  // namespace ragno
