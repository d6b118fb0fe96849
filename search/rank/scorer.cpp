#include "search/rank/scorer.hpp"

#include <cmath>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ragno {
namespace {

/// BM25's k1, which sets how quickly a term's frequency saturates.
constexpr float kK1 = 1.5F;
/// On long pages the term frequencies of all good matches saturate alike. A bonus for the title still tells
/// them apart.
constexpr float kTitleBonus = 0.3F;
constexpr float kProximityWeight = 0.2F;
constexpr std::uint32_t kProximityWindow = 5;
/// The bonus for an exact name in each field, as a fraction of the highest score that its words can reach.
constexpr PerField<float> kNameBonus{0, 0.4F, 0.3F, 0.15F, 0.3F, 0, 0};

/// A page without the rarest word needs this share of the idf of all words.
constexpr float kMinCoverage = 0.25F;
/// The rarest word of a long query is often there by accident, so a forgiving search flattens its idfs.
constexpr float kLongQueryIdfExponent = 0.6F;
constexpr std::size_t kLongQueryTerms = 4;
/// A query with more terms is prose. No page has all of its words, and it has too many rare ones for an
/// accident to matter.
constexpr std::size_t kMaxTermsBeforeProse = 8;
/// For `kMinCoverage`, the query's total idf counts as at most this many times that of its rarest word.
constexpr float kMaxNeededIdf = 2;

float saturated(float frequency) { return frequency * (kK1 + 1) / (frequency + kK1); }

std::string describe(const QueryTerm& query_term, const std::vector<Occurrence>& occurrences) {
  std::vector<std::string> counts;
  for (std::uint32_t field = 0; field < kFieldCount; ++field) {
    if (const auto count = std::ranges::count(occurrences, field, &Occurrence::field); count > 0)
      counts.push_back(fmt::format("{} in {}", count, kFieldNames[field]));
  }
  return fmt::format("{}: {}", query_term.text, fmt::join(counts, ", "));
}

/// Term proximity (Rasolofo and Savoy, 2003): each occurrence of `second` near `first` counts by the inverse
/// square of their distance. One that comes before `first` counts as one position further away.
float proximity_frequency(const std::vector<Occurrence>& first, std::uint32_t length,
                          const std::vector<Occurrence>& second, const PageInfo& page) {
  float frequency = 0;
  auto next = second.begin();
  for (const Occurrence& occurrence : first) {
    while (next != second.end() && *next < occurrence) ++next;
    std::uint32_t distance = kProximityWindow + 1;
    if (next != second.end() && next->field == occurrence.field)
      distance = std::max(next->position, occurrence.position + length) + 1 - occurrence.position - length;
    if (next != second.begin() && std::prev(next)->field == occurrence.field)
      distance = std::min(distance, occurrence.position - std::prev(next)->position + 1);
    if (distance <= kProximityWindow)
      frequency += page.field_weight[occurrence.field] / static_cast<float>(distance * distance);
  }
  return frequency;
}

}  // namespace

Scorer::Scorer(const Plan& plan, std::size_t pages, bool is_forgiving)
    : plan_(plan), occurrences_(plan.terms.size()) {
  const float idf_exponent =
      is_forgiving && plan.terms.size() >= kLongQueryTerms && !is_prose() ? kLongQueryIdfExponent : 1;
  for (const QueryTerm& query_term : plan.terms) {
    if (query_term.weight >= 1 && !query_term.is_bonus) content_terms_.push_back(idf_.size());
    // This form of idf stays positive for a term that most pages contain.
    const auto doc_freq = static_cast<float>(std::min(query_term.doc_freq, pages));
    const float idf = std::log((static_cast<float>(pages) + 1) / (doc_freq + 0.5F));
    idf_.push_back(query_term.doc_freq == 0 ? 0 : query_term.weight * std::pow(idf, idf_exponent));
    if (query_term.is_bonus) continue;
    total_idf_ += idf_.back();
    max_idf_ = std::max(max_idf_, idf_.back());
  }
}

double Scorer::relevance(const PostingsCursor& match, const PageInfo& page, std::vector<ScorePart>* parts) {
  double total = 0;
  matched_idf_ = 0;
  for (std::size_t i = 0; i < occurrences_.size(); ++i) {
    occurrences_[i].clear();
    float term_score = 0;
    for (const auto [phrase, weight] : plan_.terms[i].variants) {
      std::vector<Occurrence>& occurrences = occurrences_[i].empty() ? occurrences_[i] : scratch_;
      match.read_occurrences(phrase, occurrences);
      float frequency = 0;
      float title_bonus = 0;
      for (const Occurrence& occurrence : occurrences) {
        frequency += page.field_weight[occurrence.field];
        if (occurrence.field == kTitle) title_bonus = kTitleBonus;
      }
      term_score += idf_[i] * weight * (saturated(frequency) + title_bonus);
    }
    // Variants of one word share its highest score.
    term_score = std::min(term_score, idf_[i] * (kK1 + 1 + kTitleBonus));
    total += term_score;
    matched_idf_ += term_score > 0 && !plan_.terms[i].is_bonus ? idf_[i] : 0;
    if (parts != nullptr && term_score > 0)
      parts->push_back({plan_.terms[i].is_bonus ? "phrase" : "word",
                        describe(plan_.terms[i], occurrences_[i]), term_score});
  }
  const double proximity_score = proximity(page);
  if (parts != nullptr && proximity_score > 0)
    parts->push_back({"proximity", "the words stand close together", proximity_score});
  return total + proximity_score;
}

double Scorer::proximity(const PageInfo& page) const {
  double total = 0;
  for (std::size_t i = 1; i < content_terms_.size(); ++i) {
    const std::size_t first = content_terms_[i - 1];
    const std::size_t second = content_terms_[i];
    if (occurrences_[first].empty() || occurrences_[second].empty() ||
        plan_.terms[first].text == plan_.terms[second].text)
      continue;
    total += kProximityWeight * std::midpoint(idf_[first], idf_[second]) *
             saturated(proximity_frequency(occurrences_[first], plan_.terms[first].length,
                                           occurrences_[second], page));
  }
  return total;
}

double Scorer::cosine(const PostingsCursor& match, const PageInfo& page, std::vector<ScorePart>* parts) {
  const double length = std::sqrt(std::inner_product(idf_.begin(), idf_.end(), idf_.begin(), 0.0));
  double total = 0;
  for (std::size_t i = 0; i < idf_.size(); ++i) {
    for (const TermVariant& variant : plan_.terms[i].variants) {
      match.read_occurrences(variant.phrase, scratch_);
      if (scratch_.empty()) continue;
      const double term_score = idf_[i] * (1 + std::log(scratch_.size())) / (length * page.norm);
      total += term_score;
      if (parts != nullptr) parts->push_back({"word", describe(plan_.terms[i], scratch_), term_score});
      break;
    }
  }
  return total;
}

bool Scorer::is_prose() const { return plan_.terms.size() > kMaxTermsBeforeProse; }

float Scorer::needed_idf() const {
  return std::min(max_idf_, kMinCoverage * std::min(total_idf_, kMaxNeededIdf * max_idf_));
}

bool Scorer::has_words_that_matter() const { return matched_idf_ >= needed_idf(); }

// As in MaxScore (Turtle and Flood, 1995), the weakest terms are left out while all of them together fall
// short.
std::vector<const QueryTerm*> Scorer::essential_terms() const {
  std::vector<std::pair<float, const QueryTerm*>> by_idf;
  for (std::size_t i = 0; i < idf_.size(); ++i) {
    if (!plan_.terms[i].is_bonus) by_idf.emplace_back(idf_[i], &plan_.terms[i]);
  }
  std::ranges::sort(by_idf);
  std::vector<const QueryTerm*> essential;
  for (float sum = 0; const auto& [idf, term] : by_idf) {
    if (sum += idf; needed_idf() > 0 && sum >= needed_idf()) essential.push_back(term);
  }
  return essential;
}

bool Scorer::has_all_words_in_title() const {
  return std::ranges::all_of(content_terms_, [this](std::size_t i) {
    return std::ranges::count(occurrences_[i], kTitle, &Occurrence::field) > 0;
  });
}

double Scorer::name_bonus(const std::vector<Occurrence>& occurrences,
                          std::span<const std::string> words) const {
  double fraction = 0;
  for (std::uint32_t field = 0; field < kFieldCount; ++field) {
    const auto count = static_cast<float>(std::ranges::count(occurrences, field, &Occurrence::field));
    fraction += kNameBonus[field] * (field == kAnchors ? count / (count + 2) : std::min(count, 1.0F));
  }
  double idf = words.empty() ? total_idf_ : 0;
  for (std::size_t i = 0; i < idf_.size(); ++i)
    idf += std::ranges::count(words, plan_.terms[i].text) > 0 ? idf_[i] : 0;
  return fraction * (kK1 + 1) * idf;
}

double Scorer::top_word_score() const { return (kK1 + 1) * (idf_.empty() ? 1 : max_idf_); }

}  // namespace ragno
