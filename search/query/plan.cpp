#include "search/query/plan.hpp"

#include <cmath>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "indexer/text/tokens.hpp"

namespace ragno {
namespace {

using Kind = Query::Kind;

constexpr std::size_t kMaxPrefixExpansions = 400;  // Shared among all the prefixes of a query.
constexpr std::size_t kMaxNearCombinations = 64;
constexpr double kAdjacencyProbability = 0.3;
constexpr float kPartsWeight = 0.3F;
constexpr float kSynonymWeight = 0.5F;
/// In an OR query, a word such as "the" must not decide the order.
constexpr float kStopWordWeight = 0.05F;

/// An FTS5 expression and its selectivity: the estimated fraction of all pages that it matches.
struct Clause {
  std::string text;
  double selectivity;
};

/// Long pages contain many words, so two words co-occur more often than if they were independent.
double joint_selectivity(double a, double b) { return std::min(a, b) * std::pow(std::max(a, b), 0.7); }

Clause joined(const std::vector<Clause>& clauses, bool needs_all) {
  if (clauses.size() == 1) return clauses.front();
  Clause all{"(", needs_all ? 1.0 : 0.0};
  for (const Clause& clause : clauses) {
    if (all.text.size() > 1) all.text += needs_all ? " AND " : " OR ";
    all.text += clause.text;
    all.selectivity = needs_all
                          ? joint_selectivity(all.selectivity, clause.selectivity)
                          : all.selectivity + clause.selectivity - (all.selectivity * clause.selectivity);
  }
  all.text += ')';
  return all;
}

std::string tag_for(const Query& filter) {
  std::string value = to_lower(filter.text);
  if (filter.kind == Kind::lang) return tag_of("lang", value.substr(0, value.find_first_of("-_")));
  if (filter.kind == Kind::folder) return tag_of("folder", trim(value, "/"));
  if (filter.kind == Kind::site) return tag_of("site", trim(value, "*."));
  if (contains(value, "htm")) value = "html";
  if (contains(value, "pdf")) value = "pdf";
  return tag_of("type", is_one_of(value, {"txt", "plain", "text/plain"}) ? "text" : value);
}

class Planner {
 public:
  Planner(Dictionary& dictionary, const Thesaurus& thesaurus, std::size_t pages)
      : dictionary_(dictionary),
        thesaurus_(thesaurus),
        pages_(static_cast<double>(std::max<std::size_t>(pages, 1))) {}

  Plan run(const Query& query) && {
    const auto leaves = positive_leaves(query);
    prefixes_ = std::max<std::size_t>(1, std::ranges::count(leaves, Kind::prefix, &Query::kind));
    has_content_word_ = !std::ranges::all_of(leaves, [&](const Query* leaf) { return is_stop_word(*leaf); });
    auto [text, selectivity] = clause_of(query);
    plan_.expression = std::move(text);
    plan_.selectivity = selectivity;
    plan_.needs_post_filter = !fits_text_index(query);
    return std::move(plan_);
  }

 private:
  using Positions = std::vector<Terms>;

  bool is_stop_word(const Query& leaf) const {
    return leaf.kind == Kind::word && dictionary_.is_stop_word(leaf.text);
  }

  Clause clause_of(const Query& query) {
    if (query.is_text() || query.kind == Kind::either) {
      const std::size_t term = plan_.terms.size();
      Clause clause = query.is_text() ? text_clause(query) : either_clause(query);
      if (plan_.terms.size() == term + 1) plan_.terms[term].expression = clause.text;
      return clause;
    }
    if (query.is_filter())
      return tag_clause(fits_text_index(query) ? tag_for(query) : std::string(kAllPagesTag));
    if (query.kind == Kind::near) return near_clause(query);
    if (query.kind == Kind::title) {
      const bool was_in_title = std::exchange(in_title_, true);
      Clause clause = clause_of(query.children.front());
      in_title_ = was_in_title;
      return clause;
    }
    if (query.kind == Kind::without) return group_clause({&query, 1}, true);
    return group_clause(query.children, query.kind == Kind::all_of);
  }

  // FTS5 numbers phrases as it reads them, so clauses are made in the order in which they are written.
  Clause group_clause(std::span<const Query> members, bool needs_all) {
    const auto is_exclusion = [&](const Query& member) { return needs_all && member.kind == Kind::without; };
    std::vector<Clause> kept;
    for (const Query& member : members) {
      if (!is_exclusion(member)) kept.push_back(clause_of(member));
    }
    Clause clause = kept.empty() ? tag_clause(std::string(kAllPagesTag)) : joined(kept, needs_all);
    const std::size_t scored_terms = plan_.terms.size();
    std::vector<Clause> excluded;
    for (const Query& member : members) {
      if (is_exclusion(member) && fits_text_index(member))
        excluded.push_back(clause_of(member.children.front()));
    }
    plan_.terms.resize(scored_terms);
    if (excluded.empty()) return clause;
    const Clause exclusion = joined(excluded, false);
    return {fmt::format("({} NOT {})", clause.text, exclusion.text),
            clause.selectivity * (1 - (exclusion.selectivity / 2))};
  }

  Clause tag_clause(const std::string& tag) {
    ++phrases_;
    return {fmt::format("\"{} \"", tag), 1};
  }

  std::string phrase_of(const Positions& positions) {
    ++phrases_;
    std::string phrase = "\"";
    for (const Terms& terms : positions)
      phrase += terms.empty()
                    ? tag_of("none", "") + ' '
                    : fmt::format("{} ", fmt::join(terms.alternatives, std::string(1, kSamePosition)));
    return phrase + '"';
  }

  std::string column() const { return in_title_ ? "title:" : ""; }

  static std::size_t min_doc_freq(const Positions& positions) {
    return std::ranges::min(positions, {}, &Terms::doc_freq).doc_freq;
  }

  double selectivity_of(const Positions& positions) const {
    double selectivity = 1;
    for (const Terms& terms : positions)
      selectivity =
          joint_selectivity(selectivity, std::min(1.0, static_cast<double>(terms.doc_freq) / pages_));
    return selectivity * std::pow(kAdjacencyProbability, positions.size() - 1);
  }

  Positions positions_of(std::string_view text) {
    Positions positions;
    for (const std::string_view word : words_in(text)) {
      for (const Piece& piece : pieces_of(word)) positions.push_back(dictionary_.terms_of(piece.text));
    }
    if (positions.empty()) positions.emplace_back();
    return positions;
  }

  Terms expand_prefix(const Query& leaf) {
    const std::size_t limit =
        leaf.distance > 0 ? leaf.distance : std::max<std::size_t>(1, kMaxPrefixExpansions / prefixes_);
    auto [terms, is_complete] = dictionary_.terms_starting(leaf.text, limit);
    // An unfinished word stands for its commonest completions by definition, so those leave nothing out.
    plan_.is_complete = plan_.is_complete && (is_complete || leaf.distance > 0);
    return terms;
  }

  QueryTerm& add_query_term(const Query& leaf) {
    return plan_.terms.emplace_back(
        QueryTerm{.text = leaf.text,
                  .weight = leaf.weight * (has_content_word_ && is_stop_word(leaf) ? kStopWordWeight : 1),
                  .is_bonus = leaf.is_bonus});
  }

  /// Records the next phrase as a variant of the last query term.
  void add_variant(const Positions& positions, float weight) {
    QueryTerm& query_term = plan_.terms.back();
    query_term.variants.push_back({phrases_, weight});
    if (query_term.doc_freq == 0) query_term.doc_freq = min_doc_freq(positions);
    std::ranges::copy(positions, std::back_inserter(query_term.positions));
  }

  Clause variant_clause(const Positions& positions, float weight) {
    add_variant(positions, weight);
    return {column() + phrase_of(positions), selectivity_of(positions)};
  }

  /// Expands a qualified name. The page that defines "Path.is_mount" may never spell it that way, so if no
  /// page does, its segments may match separately. Returns an empty query for any other leaf.
  Query expand_qualified_name(const Query& leaf) {
    Query names;
    const auto segments = split(leaf.text, ".:");
    const auto is_name = [](std::string_view segment) { return segment.size() > 1 && !is_digit(segment[0]); };
    if (leaf.kind != Kind::word || segments.size() < 2 || !std::ranges::all_of(segments, is_name) ||
        !dictionary_.whole_terms_of(leaf.text, pieces_of(leaf.text)).empty())
      return names;
    for (const std::string_view segment : segments)
      names.children.push_back({.kind = Kind::word, .text = std::string(segment), .weight = leaf.weight});
    return {Kind::any_of, {}, {{Kind::phrase, leaf.text}, std::move(names)}};
  }

  Clause text_clause(const Query& leaf) {
    if (const Query expanded = expand_qualified_name(leaf); !expanded.empty()) return clause_of(expanded);
    QueryTerm& query_term = add_query_term(leaf);
    if (leaf.kind == Kind::prefix) return variant_clause({expand_prefix(leaf)}, 1);
    const Positions positions = positions_of(leaf.text);
    query_term.length = static_cast<std::uint32_t>(positions.size());
    if (leaf.kind == Kind::phrase) {
      query_term.weight = leaf.weight * std::min(2.0F, static_cast<float>(positions.size()));
      return variant_clause(positions, 1);
    }
    std::vector<Clause> variants = word_clauses(leaf.text, positions);
    if (leaf.kind != Kind::similar) return joined(variants, false);
    for (const Related& related : thesaurus_.related_to(leaf.text)) {
      if (related.relation == Relation::synonym && dictionary_.knows(related.text))
        variants.push_back(variant_clause(positions_of(related.text), kSynonymWeight));
    }
    return joined(variants, false);
  }

  /// All children are variants of one query term, whose idf is that of the first child on any page.
  Clause either_clause(const Query& query) {
    add_query_term(query);
    std::vector<Clause> variants;
    for (const Query& child : query.children) {
      const std::size_t first_variant = plan_.terms.back().variants.size();
      const Positions positions =
          child.kind == Kind::prefix ? Positions{expand_prefix(child)} : positions_of(child.text);
      if (first_variant == 0) plan_.terms.back().length = static_cast<std::uint32_t>(positions.size());
      std::ranges::move(child.kind == Kind::word ? word_clauses(child.text, positions)
                                                 : std::vector{variant_clause(positions, 1)},
                        std::back_inserter(variants));
      for (TermVariant& variant : std::span(plan_.terms.back().variants).subspan(first_variant))
        variant.weight *= child.weight;
    }
    return joined(variants, false);
  }

  /// Matches the word both whole and by its parts: "os.path" finds "os.path.join", and "HashMap" finds
  /// "ConcurrentHashMap".
  std::vector<Clause> word_clauses(std::string_view word, const Positions& positions) {
    const auto pieces = pieces_of(word);
    if (const Terms whole = dictionary_.whole_terms_of(word, pieces); !whole.empty())
      return {variant_clause({whole}, 1 - kPartsWeight), variant_clause(positions, kPartsWeight)};
    Positions parts;
    for (const std::string_view part : pieces.size() == 1 ? pieces[0].parts : std::vector<std::string_view>())
      parts.push_back(dictionary_.terms_of(part));
    if (parts.size() < 2 || min_doc_freq(parts) == 0) return {variant_clause(positions, 1)};

    std::vector<Clause> variants{variant_clause(positions, 1 - kPartsWeight)};
    add_variant(parts, kPartsWeight);
    std::string group = column() + "NEAR(";
    for (const Terms& part : parts) group += phrase_of({part}) + ' ';
    variants.push_back({fmt::format("{}, {})", group, parts.size() - 2), selectivity_of(parts)});
    return variants;
  }

  /// FTS5's NEAR takes only phrases, so alternatives are multiplied out. Any other operand turns it into an
  /// AND.
  Clause near_clause(const Query& query) {
    std::vector<std::vector<const Query*>> combinations{{}};
    for (const Query& operand : query.children) {
      const auto alternatives =
          operand.kind == Kind::any_of ? std::span(operand.children) : std::span(&operand, 1);
      if (!std::ranges::all_of(alternatives, &Query::is_text) ||
          combinations.size() * alternatives.size() > kMaxNearCombinations)
        return group_clause(query.children, true);
      for (const auto& start : std::exchange(combinations, {})) {
        for (const Query& choice : alternatives) combinations.emplace_back(start).push_back(&choice);
      }
    }
    std::vector<Clause> groups;
    for (const auto& leaves : combinations) {
      Clause group{column() + "NEAR(", 1};
      for (const Query* leaf : leaves) {
        const Positions positions =
            leaf->kind == Kind::prefix ? Positions{expand_prefix(*leaf)} : positions_of(leaf->text);
        add_query_term(*leaf).length = static_cast<std::uint32_t>(positions.size());
        add_variant(positions, 1);
        group = {group.text + phrase_of(positions) + ' ', group.selectivity * selectivity_of(positions)};
      }
      group.text += fmt::format(", {})", query.distance + std::ssize(leaves) - 2);
      groups.push_back(std::move(group));
    }
    return joined(groups, false);
  }

  Dictionary& dictionary_;
  const Thesaurus& thesaurus_;
  double pages_;
  Plan plan_;
  std::size_t phrases_ = 0;
  std::size_t prefixes_ = 1;
  bool in_title_ = false;
  bool has_content_word_ = false;
};

}  // namespace

Plan make_plan(const Query& query, Dictionary& dictionary, const Thesaurus& thesaurus, std::size_t pages) {
  return Planner(dictionary, thesaurus, pages).run(query);
}

bool fits_text_index(const Query& query) {
  if (query.kind == Kind::site) return !contains(query.text, '/');
  const bool is_unindexed_filter =
      query.kind == Kind::url || query.kind == Kind::link || query.kind == Kind::topic;
  return !is_unindexed_filter && std::ranges::all_of(query.children, fits_text_index);
}

}  // namespace ragno
