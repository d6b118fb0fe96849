#include "search/query/spelling.hpp"

#include <algorithm>
#include <cmath>

#include "base/utf8.hpp"
#include "indexer/words/folding.hpp"
#include "search/query/lexer.hpp"

namespace ragno {
namespace {

constexpr std::size_t kSpellingCandidates = 8;

/// The error model of a noisy channel (Kernighan, Church and Gale, 1990). People mostly swap two letters,
/// double the wrong one, leave one out or mistake a vowel, and seldom get the first letter wrong.
double typo_likelihood(std::string typed, std::string meant) {
  const double start = typed.front() == meant.front() ? 1 : 0.1;
  const auto without_vowels = [](std::string word) {
    std::erase_if(word, [](char c) { return contains("aeiouy", c); });
    return word;
  };
  if (std::ranges::is_permutation(typed, meant)) return 10 * start;
  const double kind = meant.size() > typed.size()                      ? 4
                      : without_vowels(typed) == without_vowels(meant) ? 3
                                                                       : 1;
  for (std::string* word : {&typed, &meant})
    word->erase(std::unique(word->begin(), word->end()), word->end());
  return (typed == meant ? 20 : kind) * start;
}

std::string replaced(std::string text,
                     std::initializer_list<std::pair<std::string_view, std::string_view>> pairs) {
  for (const auto& [from, to] : pairs) {
    for (std::size_t at = text.find(from); at != kNotFound; at = text.find(from, at + to.size()))
      text.replace(at, from.size(), to);
  }
  return text;
}

}  // namespace

std::optional<std::string> nearest_word(std::string_view word, Dictionary& dictionary, std::size_t max_edits,
                                        std::size_t min_doc_freq) {
  const std::string plain = strip_accents(fold_case(word));
  std::optional<std::string> best;
  double best_score = 0;
  for (const auto& [candidate, doc_freq] : dictionary.words(
           max_edits == 1 ? Lookup::Kind::one_edit : Lookup::Kind::two_edits, word, kSpellingCandidates)) {
    if (doc_freq < min_doc_freq || candidate.empty()) continue;
    const double score = std::sqrt(doc_freq) * typo_likelihood(plain, strip_accents(candidate));
    if (score > best_score) best = candidate;
    best_score = std::max(best_score, score);
  }
  return best;
}

std::optional<std::string> transliterated(std::string_view word, Dictionary& dictionary) {
  const std::string folded = fold_case(word);
  for (std::string spelling : {replaced(folded, {{"ae", "ä"}, {"oe", "ö"}, {"ue", "ü"}}),
                               replaced(folded, {{"ä", "ae"}, {"ö", "oe"}, {"ü", "ue"}}),
                               replaced(folded, {{"aa", "å"}, {"ae", "æ"}, {"oe", "ø"}}),
                               replaced(folded, {{"oe", "œ"}}), replaced(folded, {{"œ", "oe"}})}) {
    if (spelling == folded) continue;
    // The stem ignores accents, so the spelling itself must be on a page.
    const DocFreqs words = dictionary.words(Lookup::Kind::completion, spelling, kSpellingCandidates);
    const auto is_spelt_so = [&](const auto& it) { return it.first.starts_with(spelling); };
    if (std::ranges::any_of(words, is_spelt_so) && dictionary.doc_freq_of(spelling) > 0) return spelling;
  }
  return std::nullopt;
}

std::optional<std::string> split_in_two(std::string_view word, Dictionary& dictionary) {
  constexpr std::size_t kMaxBytes = 30;
  std::optional<std::string> best;
  std::size_t best_score = 0;
  for (std::size_t at = 2; at + 2 <= word.size() && word.size() <= kMaxBytes; ++at) {
    const std::string_view first = word.substr(0, at);
    const std::string_view second = word.substr(at);
    const auto is_word = [&](std::string_view part) {
      return part.size() > 2 || dictionary.is_stop_word(part);
    };
    if (utf8_prefix(word, at).size() != at || !is_word(first) || !is_word(second)) continue;
    const std::size_t score = std::min(dictionary.doc_freq_of(first), dictionary.doc_freq_of(second)) *
                              std::min(first.size(), second.size());
    if (score > best_score) best = std::string(first) + ' ' + std::string(second);
    best_score = std::max(best_score, score);
  }
  return best;
}

std::optional<std::string> correct_spelling(std::string_view text, const Query& query,
                                            Dictionary& dictionary) {
  constexpr int kMaxCorrectedWords = 5;
  StringMap<std::string> corrections;
  int tried = 0;
  for (const Query* leaf : positive_leaves(query)) {
    for (const std::string_view word :
         leaf->kind <= Query::Kind::phrase ? words_in(leaf->text) : std::vector<std::string_view>()) {
      const std::size_t letters = code_points_of(word).size();
      if (letters < 3 || is_digit(word.front()) || dictionary.knows(word) || ++tried > kMaxCorrectedWords)
        continue;
      auto nearest = nearest_word(word, dictionary, 1);
      if (!nearest && letters > 4) nearest = nearest_word(word, dictionary, 2);
      if (nearest) corrections.emplace(word, std::move(*nearest));
    }
  }
  return corrections.empty() ? std::nullopt : std::optional(with_replacements(text, corrections));
}

std::string with_replacements(std::string_view text, const StringMap<std::string>& replacements) {
  const std::string line = normalise_query(text);
  std::string result;
  const char* copied_to = line.data();
  for (const std::string_view word : words_in(line)) {
    const auto found = replacements.find(word);
    if (found == replacements.end()) continue;
    result.append(copied_to, word.data()).append(found->second);
    copied_to = word.data() + word.size();
  }
  return one_line(result.append(copied_to, line.data() + line.size()));
}

}  // namespace ragno
