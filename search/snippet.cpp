#include "search/snippet.hpp"

#include <cstring>
#include <numeric>

#include "base/utf8.hpp"

namespace ragno {
namespace {

constexpr std::size_t kLead = 60;
constexpr std::size_t kSpan = 130;
constexpr std::size_t kLength = 230;
constexpr std::size_t kSentence = 60;
/// The search for a better window ends after this many blocks with a match.
constexpr std::size_t kMostBlocksTried = 30;
constexpr std::string_view kPermalink = "¶";
constexpr std::string_view kEllipsis = "…";

bool is_sentence(const TextBlock& block) {
  return block.kind == BlockKind::body && block.text.size() >= kSentence;
}

/// From a little before `hit` in the first block. Both ends fall on a space where there is one near.
std::string passage_of(std::span<const TextBlock> blocks, std::size_t hit) {
  const std::string_view first = blocks.front().text;
  std::size_t start = utf8_prefix(first, hit > kLead && first.size() > kLength ? hit - kLead : 0).size();
  if (const std::size_t space = first.find(' ', start); start > 0 && space < hit) start = space + 1;
  std::string text(first.substr(start, kLength + 1));
  for (const TextBlock& block : blocks.subspan(1)) {
    if (text.size() > kLength) break;
    text.append(" ").append(block.text.substr(0, kLength));
  }
  std::string_view shown = utf8_prefix(text, kLength);
  const bool is_cut = shown.size() < text.size();
  if (const std::size_t space = shown.rfind(' '); is_cut && space != kNotFound && space > kLead + kSpan)
    shown = shown.substr(0, space);
  return std::string(start > 0 ? kEllipsis : "").append(trim(shown)).append(is_cut ? kEllipsis : "");
}

}  // namespace

void Snipper::look_for(const Plan& plan) {
  word_of_term_.clear();
  weights_.clear();
  starts_.clear();
  for (auto& [code, language] : languages_) language.words.clear();
  for (const Wanted& wanted : plan.wanted) {
    const bool is_phrase = wanted.forms.size() == 1;
    if (!is_phrase) weights_.push_back(wanted.weight);
    for (const Terms& position : wanted.positions) {
      if (is_phrase) weights_.push_back(position.empty() ? 0 : std::min(wanted.weight, 1.0F));
      for (const std::string& term : position.choices) {
        word_of_term_.emplace(term, weights_.size() - 1);
        const std::string_view stem = std::string_view(term).substr(term.find('~') + 1);
        // A stemmer may have changed the last letter.
        std::string start(stem.substr(0, stem.size() > 4 || !contains("iey", stem.back())
                                             ? 4
                                             : std::max<std::size_t>(stem.size(), 2) - 1));
        if (std::ranges::count(starts_, start) == 0) starts_.push_back(std::move(start));
      }
    }
  }
}

bool Snipper::may_match(std::string_view text) {
  lower_.resize(text.size());
  unsigned char all_bits = 0;
  char* lower = lower_.data();
  for (std::size_t i = 0; i < text.size(); ++i) {
    lower[i] = to_lower(text[i]);
    all_bits |= static_cast<unsigned char>(text[i]);
  }
  return all_bits >= 0x80 ||
         std::ranges::any_of(starts_, [&](const std::string& start) { return contains(lower_, start); });
}

std::vector<Snipper::Found> Snipper::find_in_word(std::string_view word, const Stemmer& stemmer) const {
  std::vector<Found> found;
  const auto look = [&](const std::string& term, std::string_view written) {
    const auto known = word_of_term_.find(term);
    if (known != word_of_term_.end())
      found.push_back(
          {{static_cast<std::size_t>(written.data() - word.data()), written.size()}, known->second});
    return known != word_of_term_.end();
  };
  const auto pieces = pieces_of(word);
  if (look(stemmer.whole_term_of(word, pieces), word)) return found;
  for (const Piece& piece : pieces) {
    if (look(stemmer.term_of(piece.text), piece.text)) continue;
    for (const std::string_view part : piece.parts) look(stemmer.term_of(part), part);
  }
  return found;
}

std::vector<Snipper::Found> Snipper::find_in(std::string_view text, Language& language) {
  constexpr std::size_t kMostFound = 200;
  std::vector<Found> found;
  if (starts_.empty() || !may_match(text)) return found;
  for (WordScanner scanner(text); const auto word = scanner.next();) {
    if (!may_match(*word)) continue;
    auto known = language.words.find(*word);
    if (known == language.words.end())
      known = language.words.emplace(*word, find_in_word(*word, language.stemmer)).first;
    for (const auto& [mark, index] : known->second)
      found.push_back(
          {{mark.start + static_cast<std::size_t>(word->data() - text.data()), mark.length}, index});
    if (found.size() >= kMostFound) break;
  }
  return found;
}

std::pair<double, std::size_t> Snipper::best_window(const std::vector<Found>& found) const {
  std::pair<double, std::size_t> best;
  std::vector<bool> is_seen;
  for (auto first = found.begin(); first != found.end(); ++first) {
    is_seen.assign(weights_.size(), false);
    double worth = 0;
    for (auto hit = first; hit != found.end() && hit->mark.start - first->mark.start <= kSpan; ++hit) {
      if (is_seen[hit->word]) continue;
      is_seen[hit->word] = true;
      const Found& before = hit == first ? *hit : *std::prev(hit);
      const bool follows =
          before.word + 1 == hit->word && before.mark.start + before.mark.length + 2 >= hit->mark.start;
      worth += weights_[hit->word] * (follows ? 1.1 : 1);
    }
    if (worth > best.first) best = {worth, first->mark.start};
  }
  return best;
}

Snippet Snipper::snippet_of(std::vector<TextBlock> blocks, const std::string& language_code) {
  std::erase_if(blocks, [](const TextBlock& block) { return block.kind == BlockKind::concealed; });
 for (TextBlock& block : blocks) {
 if (block.text.ends_with(kPermalink)) block.text.remove_suffix(kPermalink.size());
 }
  if (blocks.empty()) return {};
  auto known = languages_.find(language_code);
  if (known == languages_.end())
    known = languages_.emplace(language_code, Language{Stemmer(language_code), {}}).first;
  Language& language = known->second;

  const double all_words = std::reduce(weights_.begin(), weights_.end());
  auto chosen = std::ranges::find_if(blocks, is_sentence);
  if (chosen == blocks.end()) chosen = blocks.begin();
  std::pair<double, std::size_t> best;
  std::size_t tried = 0;
  for (auto block = blocks.begin(); block != blocks.end() && tried < kMostBlocksTried; ++block) {
    auto window = best_window(find_in(block->text, language));
    if (window.first == 0) continue;
    ++tried;
    // A sentence or a definition tells more than a line of code or a link does.
    if (!is_sentence(*block) && block->kind != BlockKind::term) window.first *= 0.8;
    if (window.first > best.first) std::tie(best, chosen) = std::pair(window, block);
    if (best.first >= all_words) break;
  }

  Snippet snippet{passage_of({chosen, blocks.end()}, best.second), {}};
  for (const Found& found : find_in(snippet.text, language)) {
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
