#include "indexer/text/lexicon.hpp"

#include "base/hash.hpp"
#include "indexer/text/tokens.hpp"
#include "indexer/words/folding.hpp"
#include "indexer/words/stop_words.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMostWords = 200'000;
constexpr std::size_t kLongestSpelling = 48;

template <class Entry>
Entry& entry_for(StringMap<Entry>& entries, std::string key) {
  const auto entry = entries.try_emplace(std::move(key)).first;
  entry->second.text = entry->first;
  return entry->second;
}

}  // namespace

Lexicon::Lexicon(std::string_view language) : stemmer_(language) {
  for (const std::string_view word : stop_words_of(language)) stop_terms_.insert(stemmer_.term_of(word));
}

void Lexicon::begin_page(int sign) {
  ++page_;
  sign_ = sign;
  page_terms_.clear();
}

const Lexicon::Word& Lexicon::meet(std::string_view written) {
  auto found = words_.find(written);
  if (found == words_.end()) found = words_.emplace(written, analyse(written)).first;
  Word& word = found->second;
  if (std::exchange(word.last_page, page_) == page_) return word;
  for (Counted* spelling : word.spellings) count(*spelling, changed_spellings_);
  for (Term* term : word.terms) {
    if (!count(*term, changed_terms_)) continue;
    term->count = 0;
    term->frequency = 0;
    page_terms_.push_back(term);
  }
  return word;
}

/// Returns whether it is the first time on this page.
bool Lexicon::count(Counted& counted, std::vector<Counted*>& changed) const {
  if (std::exchange(counted.last_page, page_) == page_) return false;
  if (counted.change == 0) changed.push_back(&counted);
  counted.change += sign_;
  return true;
}

Lexicon::Word Lexicon::analyse(std::string_view written) {
  Word word;
  const auto pieces = pieces_of(written);
  if (std::string whole = stemmer_.whole_term_of(written, pieces); !whole.empty())
    add_term(word, std::move(whole), written);
  for (const Piece& piece : pieces) {
    add_term(word, stemmer_.term_of(piece.text), piece.text);
    for (const std::string_view part : piece.parts) add_term(word, stemmer_.term_of(part), part);
    word.tokens.back() = ' ';
    ++word.positions;
  }
  if (word.terms.empty()) add_term(word, "_", "");
  return word;
}

void Lexicon::add_term(Word& word, std::string term, std::string_view written) {
  const std::string folded = fold_case(written);
  const std::string plain = strip_accents(folded);
  const bool has_letter = std::ranges::any_of(plain, [](char c) { return is_alpha(c) || !is_ascii(c); });
  if (has_letter && plain.size() <= kLongestSpelling)
    word.spellings.push_back(
        &entry_for(spellings_, plain + ' ' + (folded == plain ? "" : folded) + ' ' + term));

  word.tokens.append(term) += kSamePosition;
  Term& entry = entry_for(terms_, std::move(term));
  entry.hash = hash64(entry.text);
  const std::string_view stem = entry.text.substr(entry.text.find('~') + 1);
  entry.is_topical = stem.size() > 1 && !is_digit(stem[0]) && !stop_terms_.contains(entry.text);
  word.terms.push_back(&entry);
}

void Lexicon::move_changes_to(VocabularyChange& change) {
  for (Counted* term : std::exchange(changed_terms_, {}))
    change.terms[std::string(term->text)] += std::exchange(term->change, 0);
  for (Counted* word : std::exchange(changed_spellings_, {}))
    change.words[std::string(word->text)] += std::exchange(word->change, 0);
  if (words_.size() < kMostWords) return;
  words_.clear();
  terms_.clear();
  spellings_.clear();
}

}  // namespace ragno
