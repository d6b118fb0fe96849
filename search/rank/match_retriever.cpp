#include "search/rank/match_retriever.hpp"

#include <functional>
#include <queue>
#include <unordered_map>

#include <fmt/ranges.h>

#include "search/rank/node_sets.hpp"
#include "search/rank/shortlist.hpp"

namespace ragno {
namespace {

/// These are the most that each signal adds, as a share of what the query's rarest word can earn.
constexpr double kPageRankWeight = 0.2;
constexpr double kProfileWeight = 0.4;
/// A page's best passage counts so much beside the whole page.
constexpr double kPassageWeight = 0.7;
/// A page loses up to this share of its score for the words that it lacks.
constexpr double kCoverageWeight = 0.2;
/// A spam page's score is multiplied by these.
constexpr double kTextSpamFactor = 0.15;
constexpr double kLinkFarmFactor = 0.4;
using Formula = MatchRetriever::Formula;

bool is_bm25f(Formula formula) { return formula == Formula::bm25f || formula == Formula::bm25f_with_links; }

class MatchScorer {
 public:
  MatchScorer(const Search& search, Formula formula)
      : search_(search),
        formula_(formula),
        scorer_(search.plan, search.index.statistics().pages, search.interpretation.is_forgiving),
        scale_(scorer_.top_word_score()) {
    if (!is_bm25f(formula)) return;
    for (const Interpretation::Name& name : search.interpretation.names) find_pages_named(name);
  }

  /// Returns the FTS5 expression for the pages that have the query as a name, or an empty string if none has.
  const std::string& exact_name_matches() const { return name_phrase_; }

  double score(const PostingsCursor& match, UrlId node, const PageInfo& page, std::vector<ScorePart>* parts) {
    double total = 0;
    const auto add = [&](std::string_view name, std::string_view detail, double value) {
      total += value;
      if (parts != nullptr && value != 0) parts->push_back({std::string(name), std::string(detail), value});
    };
    const auto index = static_cast<std::size_t>(node);
    const double personal = index < search_.personal_ranks.size() ? search_.personal_ranks[index] : 0;
    if (!is_bm25f(formula_) && (search_.interpretation.is_forgiving || search_.options.snippets))
      scorer_.relevance(match, page, nullptr);
    if (formula_ == Formula::pagerank) {
      search_.personal_ranks.empty() ? add("pagerank", "", page.pagerank)
                                     : add("profile", "PageRank from its bookmarks", personal);
      return total;
    }
    if (formula_ == Formula::cosine) return scorer_.cosine(match, page, parts);

    total = scorer_.relevance(match, page, parts);
    if (!is_result()) return total;
    if (search_.interpretation.is_forgiving) {
      const auto passage = passages_.best(scorer_, search_.index.layout(node), 1);
      add("section", "the words stand in one section",
          passage.empty() ? 0 : kPassageWeight * passage[0].score);
      add("coverage", "it lacks some of the words", kCoverageWeight * (scorer_.coverage() - 1) * total);
    }
    if (const auto name = names_.find(node); name != names_.end()) {
      add("exact name", "a title, heading, URL or link says just this", name->second.whole);
      add("named word", "a title, heading, URL or link is one of the words", name->second.words);
    }
    if (formula_ == Formula::bm25f_with_links && !page.is_in_farm)
      add("pagerank", "from the links to it", kPageRankWeight * scale_ * page.normalised_rank);
    if (formula_ == Formula::bm25f_with_links && personal > 0)
      add("profile", "near its bookmarks", kProfileWeight * scale_ * search_.index.normalise_rank(personal));
    if (page.is_text_spam) add("spam", "stuffed or hidden text", (kTextSpamFactor - 1) * total);
    if (formula_ == Formula::bm25f_with_links && page.is_in_farm)
      add("spam", "part of a link farm", (kLinkFarmFactor - 1) * total);
    return total;
  }

  /// Returns the query's FTS5 expression, narrowed if most of its matches could not be results.
  std::string expression_for_results() const {
    const Plan& plan = search_.plan;
    if (!search_.interpretation.is_forgiving) return plan.expression;
    std::vector<std::string_view> expressions;
    double pages = 0;
    for (const QueryTerm* term : scorer_.essential_terms()) {
      if (term->expression.empty()) return plan.expression;
      expressions.push_back(term->expression);
      pages += static_cast<double>(term->doc_freq);
    }
    const double matches = plan.selectivity * static_cast<double>(search_.index.statistics().pages);
    if (expressions.empty() || 2 * pages > matches) return plan.expression;
    return fmt::format("{} AND ({})", plan.expression, fmt::join(expressions, " OR "));
  }

  /// Whether the page of the last `score` has enough of the query's words to be a result.
  bool is_result() const { return !search_.interpretation.is_forgiving || scorer_.has_words_that_matter(); }

  /// Must be called right after `score`, for the same page.
  MatchPlaces places(UrlId node) {
    const auto best =
        passages_.best(scorer_, search_.index.layout(node), 1 + (2 * search_.options.more_sections));
    const auto name = names_.find(node);
    return {.passages = {best.begin(), best.end()},
            .is_whole_page = scorer_.has_all_words_in_title(),
            .has_name = name != names_.end() && name->second.is_in_heading};
  }

  bool has_exact_name(UrlId node) const {
    const auto name = names_.find(node);
    return name != names_.end() && name->second.whole > 0;
  }

 private:
  struct NameBonus {
    double whole = 0;
    double words = 0;
    bool is_in_heading = false;
  };

  /// Falls back on titles alone if too many pages have the name.
  void find_pages_named(const Interpretation::Name& name) {
    std::vector<Occurrence> hits;
    for (const Lookup& lookup : name.lookups()) {
      const DocFreqs* everywhere = search_.index.global_counts(lookup);
      if (everywhere != nullptr && !everywhere->empty() && everywhere->front().second > kMaxPagesWithName)
        continue;
      const std::string phrase = name_phrase_of(lookup);
      if (phrase.empty()) return;
      std::vector<std::tuple<UrlId, double, bool>> pages;
      for_each_match(search_.index.db(), phrase, [&](const PostingsCursor& match) {
        match.read_occurrences(0, hits);
        pages.emplace_back(match.node(), name.weight * scorer_.name_bonus(hits, name.words),
                           std::ranges::count(hits, kHeadings, &Occurrence::field) > 0);
        return pages.size() <= kMaxPagesWithName;
      });
      if (pages.size() > kMaxPagesWithName) continue;
      for (const auto& [node, bonus, is_in_heading] : pages) {
        NameBonus& sum = names_[node];
        name.words.empty() ? sum.whole = std::max(sum.whole, bonus) : sum.words += bonus;
        sum.is_in_heading = sum.is_in_heading || (is_in_heading && name.words.empty());
      }
      if (!pages.empty() && name.words.empty()) name_phrase_ += (name_phrase_.empty() ? "" : " OR ") + phrase;
      return;
    }
  }

  const Search& search_;
  Formula formula_;
  Scorer scorer_;
  double scale_;
  std::string name_phrase_;
  std::unordered_map<UrlId, NameBonus> names_;
  PassageScorer passages_;
};

/// Scores the pages that match an FTS5 expression.
class MatchCollector {
 public:
  using ShouldStop = std::function<bool(std::size_t matches, UrlId node)>;

  MatchCollector(const Search& search, Formula formula)
      : search_(search),
        scorer_(search, formula),
        allowed_(search.plan.needs_post_filter ? nodes_matching(search.interpretation.query, search.index)
                                               : std::vector<UrlId>()) {}

  const std::string& exact_name_matches() const { return scorer_.exact_name_matches(); }

  Candidates collect_all(const ShouldStop& should_stop = {}) {
    return collect(scorer_.expression_for_results(), should_stop);
  }

  Candidates collect(const std::string& expression, const ShouldStop& should_stop = {}) {
    Candidates found;
    // Only a page that is among the best so far can be shown. A few more make up for near-duplicates.
    std::priority_queue<double, std::vector<double>, std::greater<>> best_scores;
    const std::size_t may_be_shown = std::min<std::size_t>(search_.options.end(), 100'000) + 5;
    std::size_t seen = 0;
    for_each_match(search_.index.db(), expression, [&](const PostingsCursor& match) {
      if (++seen % 64 == 0) search_.index.check_time();
      const UrlId node = match.node();
      if (should_stop && should_stop(seen, node)) return false;
      if (search_.plan.needs_post_filter && !std::ranges::binary_search(allowed_, node)) return true;
      const PageInfo& page = search_.index.page(node);
      const double score = scorer_.score(match, node, page, nullptr);
      if (!scorer_.is_result()) return true;
      found.list.push_back({node, score, &page, true, scorer_.has_exact_name(node)});
      if (!search_.options.snippets || (best_scores.size() == may_be_shown && score < best_scores.top()))
        return true;
      found.places.emplace(node, scorer_.places(node));
      best_scores.push(score);
      if (best_scores.size() > may_be_shown) best_scores.pop();
      return true;
    });
    found.total = found.list.size();
    found.is_exact = search_.plan.is_complete;
    return found;
  }

 private:
  const Search& search_;
  MatchScorer scorer_;
  std::vector<UrlId> allowed_;
};

}  // namespace

Candidates MatchRetriever::retrieve(const Search& search) const {
  const Plan& plan = search.plan;
  const SearchOptions& options = search.options;
  MatchCollector collector(search, formula_);
  const bool may_prune = is_bm25f(formula_) && !options.exhaustive && !plan.needs_post_filter &&
                         search.personal_ranks.empty() && options.end() <= Shortlist::kMaxPosition;
  const auto shortlist =
      may_prune ? Shortlist::make(plan, search.index, collector.exact_name_matches()) : std::nullopt;
  if (!shortlist) return collector.collect_all();

  // The counts of its words do not tell how rare a phrase is, and FTS5 reads all their positions to find a
  // rare one, with a shortlist or without. So its first matches decide.
  if (plan.terms.size() == 1 && plan.terms[0].length > 1) {
    bool is_common = false;
    Candidates all = collector.collect_all([&](std::size_t matches, UrlId node) {
      return is_common = Shortlist::predicts_many(matches, node, search.index);
    });
    if (!is_common) return all;
  }
  Candidates found = collector.collect(shortlist->expression);
  if (found.list.size() < Shortlist::kMinFound) return collector.collect_all();
  found.total = shortlist->estimate_total(found.list.size());
  found.is_exact = false;
  return found;
}

Explanations MatchRetriever::explain(const Search& search, std::span<const Candidate> pages) const {
  MatchScorer scorer(search, formula_);
  Explanations parts(pages.size());
  std::unordered_map<UrlId, std::size_t> left;
  for (const Candidate& page : pages) left.emplace(page.node, left.size());
  for_each_match(search.index.db(), search.plan.expression, [&](const PostingsCursor& match) {
    if (const auto found = left.extract(match.node()))
      scorer.score(match, found.key(), *pages[found.mapped()].page, &parts[found.mapped()]);
    return !left.empty();
  });
  return parts;
}

}  // namespace ragno
