#include "search/snippet.hpp"

#include <deque>
#include <set>

#include "base/page_text.hpp"
#include "base/utf8.hpp"
#include "indexer/words.hpp"

namespace ragno {
namespace {

constexpr std::size_t kLead = 50;
constexpr std::size_t kSpan = 130;
constexpr std::size_t kLength = 220;
constexpr std::string_view kEllipsis = "…";

/// Tells which word of the query a word of the page matches.
class Matcher {
 public:
  Matcher(const std::vector<std::string>& phrases, Analyzer& analyzer) : analyzer_(analyzer) {
    for (const std::string& phrase : phrases) {
      for (const std::string_view word : split(phrase)) {
        bool is_new = false;
        for (const std::string_view term : split(word, {&Terms::kAlternative, 1})) {
          is_new = word_of_term_.emplace(term, words_).second || is_new;
        }
        words_ += is_new ? 1 : 0;
      }
    }
  }

  std::optional<std::size_t> match(std::string_view word) {
    const auto [plain, stem] = cut(analyzer_.terms_of(word), Terms::kAlternative);
    for (const std::string_view term : {plain, stem}) {
      if (const auto found = word_of_term_.find(term); found != word_of_term_.end()) return found->second;
    }
    return std::nullopt;
  }

  std::size_t words() const { return words_; }

 private:
  Analyzer& analyzer_;
  StringMap<std::size_t> word_of_term_;
  std::size_t words_ = 0;
};

/// Where the first stretch with the most different matches starts.
std::size_t best_start(std::string_view text, Matcher& matcher) {
  std::deque<std::pair<std::size_t, std::size_t>> window;  // Offsets and words.
  std::set<std::size_t> different;
  std::size_t most = 0;
  std::size_t best = 0;
  std::string_view rest = text;
  for (auto word = take_word(rest); word && most < matcher.words(); word = take_word(rest)) {
    const auto matched = matcher.match(*word);
    if (!matched) continue;
    window.emplace_back(word->data() - text.data(), *matched);
    while (window.back().first - window.front().first > kSpan) window.pop_front();
    different.clear();
    for (const auto& hit : window) different.insert(hit.second);
    if (different.size() > most) {
      most = different.size();
      best = window.front().first;
    }
  }
  return best;
}

}  // namespace

Snippet make_snippet(std::string_view page_text, const std::vector<std::string>& phrases,
                     Analyzer& analyzer) {
  std::string text;
  for (const TextBlock& block : main_blocks_of(page_text)) text.append(block.text) += ' ';
  Matcher matcher(phrases, analyzer);
  const std::size_t hit = best_start(text, matcher);

  // Both ends fall on a space where there is one near, and between two characters otherwise.
  std::size_t start = utf8_prefix(text, hit > kLead ? hit - kLead : 0).size();
  if (const std::size_t space = text.find(' ', start); start > 0 && space < hit) start = space + 1;
  std::string_view shown = utf8_prefix(std::string_view(text).substr(start), kLength);
  const bool is_cut = start + shown.size() < text.size();
  if (const std::size_t space = shown.rfind(' '); is_cut && space != kNotFound && space > kLead + kSpan)
    shown = shown.substr(0, space);

  Snippet snippet{std::string(start > 0 ? kEllipsis : "").append(trim(shown)).append(is_cut ? kEllipsis : ""),
                  {}};
  std::string_view rest = snippet.text;
  while (const auto word = take_word(rest)) {
    if (matcher.match(*word))
      snippet.marks.push_back({static_cast<std::size_t>(word->data() - snippet.text.data()), word->size()});
  }
  return snippet;
}

}  // namespace ragno
