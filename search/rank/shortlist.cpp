#include "search/rank/shortlist.hpp"

#include <cmath>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "indexer/text/tokens.hpp"

namespace ragno {
namespace {

constexpr double kMinMatchesToPair = 5000;
constexpr double kCandidatesForOneWord = 100;
constexpr double kCandidatesForManyWords = 200;
constexpr std::size_t kMaxTerms = 48;

struct WeightedWord {
  const Terms* terms;
  double weight = 0;  ///< Its highest possible score, relative to that of the strongest word.
};

/// Returns the query's distinct words, without those that score too little to affect the order.
std::vector<WeightedWord> significant_words(const Plan& plan, double pages) {
  std::map<std::string_view, WeightedWord> by_term;
  double max_weight = 0;
  for (const QueryTerm& query_term : plan.terms) {
    for (const Terms& terms : query_term.positions) {
      if (terms.empty() || query_term.is_bonus) continue;
      WeightedWord& word =
          by_term.try_emplace(terms.alternatives.front(), WeightedWord{&terms}).first->second;
      word.weight +=
          query_term.weight * std::log((pages + 1) / std::min(pages, static_cast<double>(terms.doc_freq)));
      max_weight = std::max(max_weight, word.weight);
    }
  }
  std::vector<WeightedWord> words;
  for (const auto& [term, word] : by_term) {
    if (word.weight >= max_weight / 4) words.push_back({word.terms, word.weight / max_weight});
  }
  return words;
}

/// Returns null if there is no other word.
const Terms* rarest_beside(const WeightedWord& word, const std::vector<WeightedWord>& words) {
  const Terms* rarest = nullptr;
  for (const WeightedWord& other : words) {
    if (&other != &word && (rarest == nullptr || other.terms->doc_freq < rarest->doc_freq))
      rarest = other.terms;
  }
  return rarest;
}

std::string any_of(const Terms& terms) {
  return fmt::format("(\"{} \")", fmt::join(terms.alternatives, " \" OR \""));
}

}  // namespace

std::optional<Shortlist> Shortlist::make(const Plan& plan, IndexReader& index,
                                         const std::string& always_included) {
  const double matches = plan.selectivity * static_cast<double>(index.local_pages());
  if (matches < kMinMatchesToPrune) return std::nullopt;
  const std::vector<WeightedWord> words =
      significant_words(plan, static_cast<double>(index.statistics().pages));
  std::size_t terms = 0;
  for (const WeightedWord& word : words) terms += word.terms->alternatives.size();
  if (terms == 0 || terms > kMaxTerms) return std::nullopt;

  std::vector<std::string> clauses;
  if (!always_included.empty()) clauses.push_back(always_included);
  const bool is_one_word = plan.terms.size() == 1 && plan.terms[0].length == 1;
  double fraction_pruned = 1;
  for (const WeightedWord& word : words) {
    const auto doc_freq = static_cast<double>(index.local_doc_freq(*word.terms));
    if (doc_freq == 0) continue;
    const double target = (is_one_word ? kCandidatesForOneWord : kCandidatesForManyWords) * word.weight *
                          doc_freq / std::min(matches, doc_freq);
    if (doc_freq <= 2 * target) {  // In an OR query, any page with a rare word may rank first.
      clauses.push_back(any_of(*word.terms));
      fraction_pruned *= 1 - std::min(1.0, doc_freq / matches);
      continue;
    }
    double taken = 0;
    for (int tier = kImpactTiers - 1; tier >= 0 && taken < target; --tier) {
      for (const std::string& term : word.terms->alternatives) {
        const std::size_t size = index.impact_tier_size(term, tier);
        if (size > 0) clauses.push_back(fmt::format("\"{} \"", impact_token_of(term, tier)));
        taken += static_cast<double>(size);
      }
    }
    if (taken < target / 2) {
      // Few pages stress the word. In an OR query, those that also have another of the words stand in for
      // them.
      const Terms* partner = rarest_beside(word, words);
      if (partner == nullptr || matches < std::max(kMinMatchesToPair, 1.2 * doc_freq)) return std::nullopt;
      clauses.push_back(fmt::format("({} AND {})", any_of(*word.terms), any_of(*partner)));
      taken +=
          doc_freq * static_cast<double>(partner->doc_freq) / static_cast<double>(index.statistics().pages);
    }
    fraction_pruned *= 1 - (taken / std::max(doc_freq, matches));
  }
  if (fraction_pruned < 0.5 || fraction_pruned == 1) return std::nullopt;
  return Shortlist{fmt::format("{} AND ({})", plan.expression, fmt::join(clauses, " OR ")),
                   1 - fraction_pruned, index.local_pages()};
}

bool Shortlist::predicts_many(std::size_t matches, UrlId node, const IndexReader& index) {
  constexpr double kMaxShareOfIds = 0.25;
  const double share_of_ids = static_cast<double>(node) / static_cast<double>(index.last_node());
  return matches >= kMinFound && share_of_ids <= kMaxShareOfIds &&
         static_cast<double>(matches) >= kMinMatchesToPrune * share_of_ids;
}

std::size_t Shortlist::estimate_total(std::size_t found) const {
  return std::min(max_matches, static_cast<std::size_t>(static_cast<double>(found) / fraction_of_matches));
}

}  // namespace ragno
