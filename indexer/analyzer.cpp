#include "indexer/analyzer.hpp"

#include <libstemmer.h>

#include "base/utf8.hpp"
#include "indexer/words.hpp"

namespace ragno {
namespace {

constexpr std::size_t kLongestWord = 120;
constexpr std::size_t kKnownWords = 200'000;

}  // namespace

void Analyzer::StemmerDeleter::operator()(sb_stemmer* stemmer) const { sb_stemmer_delete(stemmer); }

Analyzer::Analyzer(const std::vector<std::string>& languages) {
  for (const std::string& language : languages) {
    if (sb_stemmer* stemmer = sb_stemmer_new(language.empty() ? "en" : language.c_str(), nullptr))
      stemmers_.emplace_back(stemmer);
  }
}

std::string Analyzer::analyse(std::string_view word) const {
  const std::string lower = fold_case(word);
  std::string terms = strip_accents(lower);
  if (terms.empty()) return "_";  // A lone mark still takes up a position.
  for (const auto& stemmer : stemmers_) {
    const sb_symbol* bytes = sb_stemmer_stem(stemmer.get(), reinterpret_cast<const sb_symbol*>(lower.data()),
                                             static_cast<int>(lower.size()));
    if (bytes == nullptr) throw std::bad_alloc();
    const std::string stem = strip_accents(
        {reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(sb_stemmer_length(stemmer.get()))});
    if (!stem.empty() && std::ranges::count(split(terms, {&Terms::kAlternative, 1}), stem) == 0) {
      terms.append(1, Terms::kAlternative).append(stem);
    }
  }
  return terms;
}

std::string_view Analyzer::terms_of(std::string_view word) {
  word = utf8_prefix(word, kLongestWord);
  if (const auto found = known_.find(word); found != known_.end()) return found->second;
  if (known_.size() >= kKnownWords) known_.clear();
  return known_.emplace(word, analyse(word)).first->second;
}

void Analyzer::append(Terms& terms, std::string_view text) {
  while (const auto word = take_word(text)) {
    terms.text.append(terms_of(*word)) += ' ';
    ++terms.words;
  }
}

}  // namespace ragno
