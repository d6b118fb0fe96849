#include "search/snippet/snippet.hpp"

#include <numeric>
#include <span>

#include "base/page_text.hpp"
#include "base/utf8.hpp"
#include "search/snippet/needle.hpp"

namespace ragno {
namespace {

constexpr std::size_t kLeadingBytes = 60;
constexpr std::size_t kWindowBytes = 130;
constexpr std::size_t kSnippetBytes = 230;
constexpr std::size_t kMinSentenceBytes = 60;
constexpr std::size_t kMaxOccurrencesTried = 8;
constexpr std::size_t kMaxNeedlesTried = 12;
/// How much of a page is scanned word by word when accents or capitals keep every needle from matching.
constexpr std::size_t kMaxBytesScanned = 20'000;
constexpr std::string_view kEllipsis = "…";

bool is_sentence(const TextBlock& block) {
  return block.kind == BlockKind::body && block.text.size() >= kMinSentenceBytes;
}

/// Returns the block that contains `offset`, which must be within a line of `text`.
TextBlock block_at(std::string_view text, std::size_t offset) {
  const std::size_t start = offset == 0 ? 0 : text.rfind('\n', offset - 1) + 1;
  return {static_cast<BlockKind>(text[start]), cut(text.substr(start + 1), '\n').first};
}

/// Returns an offset up to `bytes` before `at`: after a space if possible, or else at a character boundary.
std::size_t start_before(std::string_view line, std::size_t at, std::size_t bytes) {
  const std::size_t start = utf8_prefix(line, at > bytes ? at - bytes : 0).size();
  const std::size_t space = line.substr(0, at).find(' ', start);
  return start > 0 && space != kNotFound ? space + 1 : start;
}

std::string passage_at(std::string_view text, std::size_t offset) {
  const std::string_view line = block_at(text, offset).text;
  const auto line_start = static_cast<std::size_t>(line.data() - text.data());
  const std::size_t start = line.size() > kSnippetBytes && offset > line_start
                                ? start_before(line, offset - line_start, kLeadingBytes)
                                : 0;
  // The text is cut within a block, so its start needs a kind again.
  const std::string tail = std::string(1, static_cast<char>(BlockKind::body))
                               .append(text.substr(line_start + start, 2 * kSnippetBytes));
  std::string joined;
  for (const TextBlock& block : blocks_of(tail)) {
    if (is_metadata(block.kind)) break;
    joined.append(joined.empty() ? "" : " ").append(block.text);
  }
  std::string_view shown = utf8_prefix(joined, kSnippetBytes);
  const bool is_cut = shown.size() < joined.size();
  if (const std::size_t space = shown.rfind(' ');
      is_cut && space != kNotFound && space > kLeadingBytes + kWindowBytes)
    shown = shown.substr(0, space);
  return std::string(start > 0 ? kEllipsis : "").append(trim(shown)).append(is_cut ? kEllipsis : "");
}

std::size_t first_sentence_in(std::string_view text) {
  for (std::size_t at = 0; at < std::min(text.size(), kMaxBytesScanned); at = text.find('\n', at) + 1) {
    if (is_sentence(block_at(text, at))) return at;
  }
  const std::size_t description = text.rfind("\nD");
  return description == kNotFound ? 0 : description + 1;
}

/// Returns the substring by which to find a term. It omits a last letter that the stemmer may have changed.
std::string needle_of(std::string_view term) {
  const std::string_view stem = term.substr(term.find('~') + 1);
  return std::string(
      stem.substr(0, stem.size() > 2 && contains("ieyl", stem.back()) ? stem.size() - 1 : stem.size()));
}

}  // namespace

SnippetGenerator::SnippetGenerator(const Plan& plan) {
  std::vector<std::pair<std::size_t, std::string>> by_doc_freq;
  for (const QueryTerm& query_term : plan.terms) {
    if (query_term.is_bonus) continue;
    const bool has_one_variant = query_term.variants.size() == 1;
    if (!has_one_variant) weights_.push_back(query_term.weight);
    for (const Terms& position : query_term.positions) {
      if (has_one_variant) weights_.push_back(position.empty() ? 0 : std::min(query_term.weight, 1.0F));
      for (const std::string& term : position.alternatives) {
        if (!word_of_term_.emplace(term, weights_.size() - 1).second) continue;
        // The parts of words are tried after all whole words.
        const bool is_part = !has_one_variant && &position != &query_term.positions.front();
        by_doc_freq.emplace_back(position.doc_freq + (is_part ? 1U << 30 : 0), needle_of(term));
      }
    }
  }
  std::ranges::sort(by_doc_freq);
  for (auto& [doc_freq, needle] : by_doc_freq) needles_.push_back(std::move(needle));
}

std::vector<SnippetGenerator::Highlight> SnippetGenerator::find_in_word(std::string_view word,
                                                                        const Stemmer& stemmer) const {
  std::vector<Highlight> found;
  const auto try_term = [&](const std::string& term, std::string_view written) {
    const auto known = word_of_term_.find(term);
    if (known != word_of_term_.end())
      found.push_back(
          {{static_cast<std::size_t>(written.data() - word.data()), written.size()}, known->second});
    return known != word_of_term_.end();
  };
  const auto pieces = pieces_of(word);
  if (try_term(stemmer.whole_term_of(word, pieces), word)) return found;
  for (const Piece& piece : pieces) {
    if (try_term(stemmer.term_of(piece.text), piece.text)) continue;
    for (const std::string_view part : piece.parts) try_term(stemmer.term_of(part), part);
  }
  return found;
}

std::vector<SnippetGenerator::Highlight> SnippetGenerator::find_in(std::string_view text,
                                                                   Language& language) const {
  std::vector<Highlight> found;
  for (WordScanner scanner(text); const auto word = scanner.next();) {
    const bool is_plain =
        std::ranges::all_of(*word, [](char c) { return is_ascii(c) && c != '-' && c != '\''; });
    if (is_plain && std::ranges::none_of(needles_, [&](const std::string& needle) {
          return find_needle(*word, needle, 0) != kNotFound;
        }))
      continue;
    auto known = language.words.find(*word);
    if (known == language.words.end())
      known = language.words.emplace(*word, find_in_word(*word, language.stemmer)).first;
    for (const auto& [mark, index] : known->second)
      found.push_back(
          {{mark.start + static_cast<std::size_t>(word->data() - text.data()), mark.length}, index});
  }
  return found;
}

SnippetGenerator::Window SnippetGenerator::best_around(std::string_view text, std::size_t offset,
                                                       Language& language) const {
  const TextBlock block = block_at(text, offset);
  const auto line_start = static_cast<std::size_t>(block.text.data() - text.data());
  const std::size_t at = std::max(offset, line_start) - line_start;
  const std::size_t start = start_before(block.text, at, weights_.size() > 1 ? kWindowBytes : kLeadingBytes);
  const auto found = find_in(utf8_prefix(block.text.substr(start), at - start + kWindowBytes), language);

  Window best;
  for (auto first = found.begin(); first != found.end(); ++first) {
    double score = 0;
    for (auto hit = first; hit != found.end() && hit->mark.start - first->mark.start <= kWindowBytes; ++hit) {
      if (std::ranges::count(first, hit, hit->word, &Highlight::word) > 0) continue;
      const Highlight& before = hit == first ? *hit : *std::prev(hit);
      const bool follows =
          before.word + 1 == hit->word && before.mark.start + before.mark.length + 2 >= hit->mark.start;
      score += weights_[hit->word] * (follows ? 1.1 : 1);
    }
    // A sentence or a definition is more informative than a line of code or a link.
    if (!is_sentence(block) && block.kind != BlockKind::term)
      score *= block.kind == BlockKind::links ? 0.3 : 0.8;
    if (score > best.score) best = {score, line_start + start + first->mark.start};
  }
  return best;
}

// Examines the first few occurrences of the rarest query word that the page contains.
SnippetGenerator::Window SnippetGenerator::best_window(std::string_view text, Language& language) const {
  const double total_weight = std::reduce(weights_.begin(), weights_.end());
  Window best;
  const auto consider = [&](std::size_t offset) {
    best = std::max(best, best_around(text, offset, language),
                    [](Window a, Window b) { return a.score < b.score; });
  };
  for (const std::string& needle : std::span(needles_).first(std::min(needles_.size(), kMaxNeedlesTried))) {
    std::size_t at = find_needle(text, needle, 0);
    for (std::size_t tried = 0; at != kNotFound && tried < kMaxOccurrencesTried && best.score < total_weight;
         ++tried) {
      consider(at);
      at = find_needle(text, needle, std::min(at + kWindowBytes, text.find('\n', at)));
    }
    if (best.score > 0) return best;
  }
  for (std::size_t at = 0;
       at < std::min(text.size(), kMaxBytesScanned) && best.score == 0 && !needles_.empty();) {
    consider(at);
    at = std::min(at + kLeadingBytes, text.find('\n', at) + 1);
  }
  return best;
}

SnippetGenerator::Language& SnippetGenerator::language_of(const std::string& code) {
  const auto known = languages_.find(code);
  return known != languages_.end() ? known->second
                                   : languages_.emplace(code, Language{Stemmer(code), {}}).first->second;
}

std::optional<std::size_t> SnippetGenerator::find_match(std::string_view text, const std::string& language) {
  const Window window = text.empty() ? Window() : best_window(text, language_of(language));
  return window.score > 0 ? std::optional(window.offset) : std::nullopt;
}

Snippet SnippetGenerator::snippet_at(std::string_view text, std::optional<std::size_t> offset,
                                     const std::string& language) {
  if (text.empty()) return {};
  Snippet snippet{passage_at(text, offset.value_or(first_sentence_in(text))), {}};
  for (const Highlight& found : find_in(snippet.text, language_of(language))) {
    if (!snippet.marks.empty() &&
        snippet.marks.back().start + snippet.marks.back().length == found.mark.start) {
      snippet.marks.back().length += found.mark.length;
    } else {
      snippet.marks.push_back(found.mark);
    }
  }
  return snippet;
}

}  // namespace ragno
