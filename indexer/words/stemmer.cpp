#include "indexer/words/stemmer.hpp"

#include <libstemmer.h>

#include "base/strings.hpp"
#include "indexer/words/folding.hpp"

namespace ragno {

void Stemmer::Deleter::operator()(sb_stemmer* stemmer) const { sb_stemmer_delete(stemmer); }

Stemmer::Stemmer(std::string_view language)
    : is_turkish_(language == "tr"),
      // In these languages, an accented letter is a separate letter of the alphabet.
      keeps_accents_(is_one_of(language, {"sv", "fi", "da", "no", "nb", "nn", "is", "et", "tr", "vi"})) {
  std::string code(language.empty() ? "en" : language);
  if (code == "nb" || code == "nn") code = "no";
  snowball_.reset(sb_stemmer_new(code.c_str(), nullptr));
  if (snowball_ && code != "en") language_prefix_ = code + '~';
}

std::string Stemmer::term_of(std::string_view written) const {
  std::string word;
  for (const char c : written) {
    if (is_turkish_ && c == 'I') {
      word += "ı";
    } else {
      word += c;
    }
  }
  word = fold_case(word);
  if (snowball_) {
    const sb_symbol* stem = sb_stemmer_stem(snowball_.get(), reinterpret_cast<const sb_symbol*>(word.data()),
                                            static_cast<int>(word.size()));
    if (stem == nullptr) throw std::bad_alloc();
    if (const int length = sb_stemmer_length(snowball_.get()); length > 0) word.assign(stem, stem + length);
  }
  if (!keeps_accents_) word = strip_accents(word);
  return word.empty() ? "_" : language_prefix_ + word;  // A lone combining mark still takes up a position.
}

std::string Stemmer::whole_term_of(std::string_view word, const std::vector<Piece>& pieces) const {
  if (pieces.empty() || pieces.front().text.size() == word.size()) return {};
  const bool is_hyphenated = !word.starts_with('-') && word.find_first_of("_.:0123456789") == kNotFound;
  if (!is_hyphenated) return strip_accents(fold_case(word));
  std::string joined;
  for (const Piece& piece : pieces) joined += piece.text;
  return term_of(joined);
}

}  // namespace ragno
