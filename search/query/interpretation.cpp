#include "search/query/interpretation.hpp"

#include <algorithm>
#include <set>
#include <span>

#include "base/utf8.hpp"
#include "indexer/words/folding.hpp"
#include "search/query/free_words.hpp"
#include "search/query/spelling.hpp"

namespace ragno {
namespace {

using LeafKind = Query::Kind;

/// These bound the work for one query.
constexpr std::size_t kMaxFreeWords = 64;
constexpr int kMaxMendedWords = 4;
constexpr int kCompletions = 16;
constexpr std::size_t kContainingWords = 8;
/// A longer query is a sentence or pasted text, whose unknown words are mostly the visitor's own names.
constexpr std::size_t kShortQuery = 4;
/// In a query with more words, a plain word is some page's name only by chance.
constexpr std::size_t kMaxWordsWithNames = 10;

// These weights are relative to a word that is matched as typed. docs/quality.md says how they were chosen.
constexpr float kJoinedWeight = 0.7F;
constexpr float kGuessWeight = 0.3F;  ///< For a synonym, or what may be the visitor's own name or number.
constexpr float kTypedSoFarWeight = 0.2F;  ///< An unfinished word's completions have the rest.
constexpr float kBigramWeight = 0.1F;
constexpr float kShortBigramWeight = 0.2F;
// These are relative to a name that is the whole query.
constexpr float kMinCompletionWeight = 0.5F;
constexpr float kIdentifierNameWeight = 0.7F;
constexpr float kWordNameWeight = 0.3F;

Query leaf_of(LeafKind kind, std::string text, float weight = 1) {
  return {.kind = kind, .text = std::move(text), .weight = weight};
}

bool has_digit(std::string_view word) { return std::ranges::any_of(word, is_digit); }
bool is_one_piece(std::string_view word) { return word.find_first_of("_.:-+#") == kNotFound; }

/// A typed word, with all that it may stand for.
struct Slot {
  std::string word;
  bool is_literal = false;
  bool is_unfinished = false;
  std::vector<Query> variants;  ///< Beside the word itself.
  float weight = 1;
};

class Rewriter {
 public:
  Rewriter(const SearchOptions& options, Dictionary& dictionary, const Thesaurus& thesaurus)
      : options_(options), dictionary_(dictionary), thesaurus_(thesaurus) {}

  Interpretation run(std::string_view text) && {
    const std::string line = normalise_query(text);
    PartedQuery parted = part_query(line);
    Query strict = Query::parse(std::move(parted.strict), Match::all);
    if (parted.words.size() > Query::kMaxWords)
      throw InputError("the query has more than the limit of {} words", Query::kMaxWords);
    for (const auto& [word, is_literal] : parted.words) slots_.push_back({std::string(word), is_literal});
    if (slots_.empty()) return {std::move(strict)};
    slots_.back().is_unfinished =
        options_.is_prefix && !is_space(text.back()) && line.ends_with(slots_.back().word);
    drop_surplus_words();

    // A cluster's coordinator learns all the words' counts in one round, before it pays for any correction.
    for (const Slot& slot : slots_) dictionary_.doc_freq_of(slot.word);
    is_short_ = static_cast<std::size_t>(std::ranges::count_if(
                    slots_, [this](const Slot& it) { return is_content(it); })) <= kShortQuery;
    if (!options_.is_verbatim) {
      join_unknown_words();
      for (Slot& slot : std::exchange(slots_, {})) mend(std::move(slot));
      offer_joins();
    }
    Interpretation result{combined(std::move(strict)), names(), std::nullopt, true};
    if (!corrections_.empty()) result.corrected = with_replacements(text, corrections_);
    return result;
  }

 private:
  bool is_content(const Slot& slot) const { return slot.is_literal || !dictionary_.is_stop_word(slot.word); }
  bool is_known(const Slot& slot) { return dictionary_.doc_freq_of(slot.word) > 0; }
  /// The thesaurus knows words that are spelt right and are on no page.
  bool is_real_word(std::string_view word) const { return !thesaurus_.related_to(word).empty(); }

  /// A pasted stack trace has its message at one end.
  void drop_surplus_words() {
    if (slots_.size() > kMaxFreeWords)
      slots_.erase(slots_.begin() + (kMaxFreeWords / 2), slots_.end() - (kMaxFreeWords / 2));
  }

  bool may_join(const Slot& first, const Slot& second) const {
    return is_short_ && !first.is_literal && !second.is_literal && is_one_piece(first.word) &&
           is_one_piece(second.word);
  }

  /// Mends "dish washer", where the crawl has only "dishwasher".
  void join_unknown_words() {
    for (std::size_t i = 0; i + 1 < slots_.size(); ++i) {
      Slot& first = slots_[i];
      const Slot& second = slots_[i + 1];
      const std::string whole = first.word + second.word;
      if (!may_join(first, second) || second.is_unfinished || (is_known(first) && is_known(second)) ||
          dictionary_.doc_freq_of(whole) == 0)
        continue;
      corrections_[second.word] = "";
      corrections_[std::exchange(first.word, whole)] = whole;
      slots_.erase(slots_.begin() + static_cast<std::ptrdiff_t>(i) + 1);
    }
  }

  /// Lets "data classes" also find "dataclasses".
  void offer_joins() {
    for (std::size_t i = 0; i + 1 < slots_.size(); ++i) {
      const std::string whole = slots_[i].word + slots_[i + 1].word;
      if (!may_join(slots_[i], slots_[i + 1]) || !is_content(slots_[i]) ||
          dictionary_.doc_freq_of(whole) == 0)
        continue;
      for (Slot* slot : {&slots_[i], &slots_[i + 1]})
        slot->variants.push_back(leaf_of(LeafKind::word, whole, kJoinedWeight));
      if (slots_.size() == 2) joined_name_ = whole;
    }
  }

  void mend(Slot slot) {
    const bool is_left_alone =
        slot.is_literal || !is_content(slot) || (slot.is_unfinished && !completions_of(slot.word).empty());
    const std::size_t doc_freq = dictionary_.doc_freq_of(slot.word);
    if (!is_left_alone && doc_freq > 0) mend_rare(slot, doc_freq);
    const bool is_unknown = !is_left_alone && doc_freq == 0 &&
                            (is_one_piece(slot.word) || !dictionary_.knows(slot.word)) &&
                            ++mended_ <= kMaxMendedWords;
    const auto correction = is_unknown ? mend_unknown(slot) : std::nullopt;
    if (!correction) return slots_.push_back(std::move(slot));
    corrections_[slot.word] = *correction;
    for (const std::string_view word : split(*correction)) slots_.push_back({std::string(word)});
  }

  /// A page or two may have the same misspelling. Both spellings are then searched.
  void mend_rare(Slot& slot, std::size_t doc_freq) {
    constexpr std::size_t kMaxMisspeltPages = 3;
    constexpr std::size_t kMinRatio = 5;
    if (doc_freq > kMaxMisspeltPages || slot.word.size() < 5 || !is_short_ || has_digit(slot.word) ||
        !is_one_piece(slot.word) || is_real_word(slot.word) || ++mended_ > kMaxMendedWords)
      return;
    const DocFreqs named = dictionary_.words(Lookup::Kind::name, slot.word, 1);
    if (!named.empty() && named.front().second > 0) return;
    const auto nearest = nearest_word(slot.word, dictionary_, 1, kMinRatio * doc_freq);
    if (!nearest || dictionary_.terms_of(*nearest).alternatives ==
                        std::vector(dictionary_.terms_of(slot.word).alternatives))
      return;
    corrections_[slot.word] = *nearest;
    slot.variants.push_back(leaf_of(LeafKind::word, std::exchange(slot.word, *nearest)));
  }

  /// Returns a correction, or else may give the slot the longer words that it is a part of.
  std::optional<std::string> mend_unknown(Slot& slot) {
    const std::string& word = slot.word;
    const std::size_t letters = code_points_of(word).size();
    const bool is_real = !has_digit(word) && is_real_word(word);
    if (letters < 3) return std::nullopt;
    if (auto spelling = transliterated(word, dictionary_)) return spelling;
    if (!has_digit(word) && !is_real && letters >= (is_short_ ? 4 : 5)) {
      if (auto nearest = nearest_word(word, dictionary_, 1)) return nearest;
    }
    if (!is_short_) return std::nullopt;
    if (has_digit(word) && letters > 3 && add_containing_words(slot)) return std::nullopt;
    if (has_digit(word)) return std::nullopt;
    auto distant = !is_real && letters > 5 ? nearest_word(word, dictionary_, 2) : std::nullopt;
    auto two = is_one_piece(word) && letters > 4 ? split_in_two(word, dictionary_) : std::nullopt;
    const auto is_commoner = [&](std::string_view part) {
      return dictionary_.doc_freq_of(part) > dictionary_.doc_freq_of(*distant);
    };
    if (two && (!distant || std::ranges::all_of(split(*two), is_commoner))) return two;
    if (letters > 4 && add_containing_words(slot)) return std::nullopt;
    if (!distant) add_synonyms(slot);
    return distant;
  }

  /// A word that is spelt right and is on no page may have synonyms that are.
  void add_synonyms(Slot& slot) {
    constexpr std::size_t kMaxSynonyms = 3;
    for (const Related& related : thesaurus_.related_to(slot.word)) {
      const bool is_phrase = contains(related.text, ' ');
      if (slot.variants.size() < kMaxSynonyms && related.relation == Relation::synonym &&
          (is_phrase ? dictionary_.knows(related.text) : dictionary_.doc_freq_of(related.text) > 0))
        slot.variants.push_back(
            leaf_of(is_phrase ? LeafKind::phrase : LeafKind::word, related.text, kGuessWeight));
    }
  }

  /// Finds a model number, a version or a compound by a part of it.
  bool add_containing_words(Slot& slot) {
    for (const Lookup::Kind kind : {Lookup::Kind::completion, Lookup::Kind::infix}) {
      if (kind == Lookup::Kind::infix &&
          (!slot.variants.empty() || std::exchange(has_scanned_vocabulary_, true)))
        break;
      for (auto& [word, doc_freq] : dictionary_.words(kind, slot.word, kContainingWords))
        slot.variants.push_back(leaf_of(LeafKind::word, std::move(word)));
    }
    return !slot.variants.empty();
  }

  DocFreqs completions_of(std::string_view start) {
    return dictionary_.words(Lookup::Kind::completion, start, kCompletions);
  }

  Query query_of(const Slot& slot) {
    Query either{.kind = LeafKind::either, .text = slot.word, .weight = slot.weight};
    const float exact = slot.is_unfinished ? kTypedSoFarWeight : 1;
    if (slot.is_unfinished)
      either.children.push_back(
          {.kind = LeafKind::prefix, .text = slot.word, .distance = kCompletions, .weight = 1 - exact});
    either.children.push_back(leaf_of(LeafKind::word, slot.word, exact));
    std::ranges::copy(slot.variants, std::back_inserter(either.children));
    // A path or an identifier of the visitor's own may still have telling pieces.
    const auto pieces = pieces_of(slot.word);
    if (pieces.size() > 1 && either.children.size() == 1 && !is_known(slot)) {
      Query parts{LeafKind::any_of};
      parts.children.push_back(
          {.kind = LeafKind::phrase, .text = slot.word, .weight = 0.5F, .is_bonus = true});
      for (const Piece& piece : pieces) {
        if (!has_digit(piece.text) && !dictionary_.is_stop_word(piece.text))
          parts.children.push_back(
              leaf_of(LeafKind::word, std::string(piece.text), slots_.size() <= 2 ? 1 : kGuessWeight));
      }
      if (parts.children.size() == 1) parts.children[0].is_bonus = false;
      return parts;
    }
    return either.children.size() == 1 && !dictionary_.is_stop_word(slot.word)
               ? leaf_of(LeafKind::word, slot.word, slot.weight)
               : either;
  }

  /// Returns the words as alternatives, with a bonus for each stop word that stands beside its neighbour.
  Query loose_words() {
    const bool has_content = std::ranges::any_of(slots_, [this](const Slot& it) { return is_content(it); });
    Query words{LeafKind::any_of};
    std::set<std::string> seen;
    for (Slot& slot : slots_) {
      const bool is_number =
          std::ranges::none_of(slot.word, [](char c) { return is_alpha(c) || !is_ascii(c); }) ||
          slot.word.starts_with("0x");
      if (slots_.size() > 2 && (is_number || slot.is_literal || slot.word.size() == 1))
        slot.weight = kGuessWeight;
      const bool is_kept = is_content(slot) || !has_content || (slot.is_unfinished && slots_.size() <= 2);
      if (is_kept && seen.insert(fold_case(slot.word)).second) words.children.push_back(query_of(slot));
    }
    for (std::size_t i = 0; i + 1 < slots_.size() && slots_.size() <= 12; ++i) {
      if (slots_[i + 1].is_unfinished || (is_content(slots_[i]) == is_content(slots_[i + 1]) && has_content))
        continue;
      words.children.push_back({.kind = LeafKind::phrase,
                                .text = slots_[i].word + ' ' + slots_[i + 1].word,
                                .weight = slots_.size() <= 3 ? kShortBigramWeight : kBigramWeight,
                                .is_bonus = true});
    }
    return words;
  }

  Query combined(Query strict) {
    Query words = loose_words();
    if (positive_leaves(strict).empty()) return with_filters(std::move(words), {std::move(strict)});
    // Beside a phrase or an operator the words only rank, so each page that has those passes.
    for (const Query* leaf : positive_leaves(strict))
      words.children.push_back({.kind = leaf->kind, .text = leaf->text, .weight = 0, .is_bonus = true});

    return with_filters(std::move(strict), {std::move(words)});
  }

  std::vector<Interpretation::Name> names() {
    std::string start;
    for (const Slot& slot : std::span(slots_).first(slots_.size() - 1)) start.append(slot.word) += ' ';
    const Slot& last = slots_.back();
    std::vector<Interpretation::Name> found{{start + last.word}};
    if (!joined_name_.empty()) found.push_back({joined_name_, kJoinedWeight});
    for (const auto& [word, doc_freq] : last.is_unfinished ? completions_of(last.word) : DocFreqs()) {
      const float typed =
          std::min(1.0F, static_cast<float>(last.word.size()) / static_cast<float>(word.size()));
      if (typed < 1)
        found.push_back({start + word, kMinCompletionWeight + ((1 - kMinCompletionWeight) * typed)});
    }
    // A command or a statement is named by its first two words, with a space or a hyphen between them.
    if (slots_.size() > 1 && is_content(slots_[0]) && !slots_[1].is_literal && !slots_[1].is_unfinished) {
      const std::vector pair{slots_[0].word, slots_[1].word};
      found.push_back({pair[0] + '-' + pair[1], slots_.size() > 2 ? kIdentifierNameWeight : 1,
                       slots_.size() > 2 ? pair : std::vector<std::string>()});
      if (slots_.size() > 2) found.push_back({pair[0] + ' ' + pair[1], kIdentifierNameWeight, pair});
    }
    for (const Slot& slot : slots_) {
      if (slots_.size() > 1 && (slots_.size() <= kMaxWordsWithNames || !is_one_piece(slot.word)) &&
          is_content(slot) && slot.word.size() > 2 && !slot.is_literal)
        found.push_back(
            {slot.word, is_one_piece(slot.word) ? kWordNameWeight : kIdentifierNameWeight, {slot.word}});
    }
    return found;
  }

  const SearchOptions& options_;
  Dictionary& dictionary_;
  const Thesaurus& thesaurus_;
  std::vector<Slot> slots_;
  StringMap<std::string> corrections_;
  std::string joined_name_;
  bool is_short_ = true;

  bool has_scanned_vocabulary_ = false;
  int mended_ = 0;
};

/// A query whose words are plain ones is also a name.
std::vector<Interpretation::Name> names_of_parsed(const Query& query) {
  std::string words;
  for (const Query* leaf : positive_leaves(query)) {
    if (leaf->kind > LeafKind::phrase) return {};
    words.append(leaf->text) += ' ';
  }
  return {{words}};
}

}  // namespace

std::vector<Lookup> Interpretation::Name::lookups() const {
  return {{Lookup::Kind::name, text, kMaxPagesWithName + 1},
          {Lookup::Kind::title, text, kMaxPagesWithName + 1}};
}

Interpretation interpret_query(std::string_view text, const SearchOptions& options, Dictionary& dictionary,
                               const Thesaurus& thesaurus) {
  Query::check_length(text);
  Interpretation result;
  if (options.match == Match::automatic) {
    result = Rewriter(options, dictionary, thesaurus).run(text);
  } else {
    const bool is_unfinished =
        options.is_prefix && !text.empty() && (is_alnum(text.back()) || !is_ascii(text.back()));
    const auto tokens = is_unfinished ? tokenise_query(text) : std::vector<Token>();
    const bool ends_in_word = !tokens.empty() && tokens.back().symbol == Token::Symbol::none &&
                              tokens.back().kind == LeafKind::word;
    result.query = Query::parse(ends_in_word ? std::string(text) + '*' : std::string(text), options.match);
  }
  if (!result.is_forgiving) result.names = names_of_parsed(result.query);
  result.query = with_filters(std::move(result.query), options.filters);
  return result;
}

}  // namespace ragno
