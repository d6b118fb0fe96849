#include "search/query/dictionary.hpp"

#include "indexer/text/tokens.hpp"
#include "indexer/words/folding.hpp"
#include "indexer/words/stop_words.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMostRemembered = 50'000;

}  // namespace

void Terms::add(std::string term, std::size_t term_pages) {
  if (std::ranges::count(choices, term) > 0) return;
  choices.push_back(std::move(term));
  pages += term_pages;
}

Dictionary::Dictionary(Database& db, const TextStatistics& statistics) : db_(db) {
  for (const std::string& language : statistics.languages) stemmers_.emplace_back(language);
  for (const std::string_view word :
       stop_words_of(statistics.languages.empty() ? "" : statistics.languages[0]))
    stop_words_.insert(word);
}

void Dictionary::add_if_indexed(Terms& terms, std::string term) {
  if (term.empty() || std::ranges::count(terms.choices, term) > 0) return;
  if (const std::size_t pages = db_.count("SELECT pages FROM term WHERE text = ?", term); pages > 0)
    terms.add(std::move(term), pages);
}

const Terms& Dictionary::terms_of(std::string_view written) {
  if (const auto found = known_.find(written); found != known_.end()) return found->second;
  Terms terms;
  for (const Stemmer& stemmer : stemmers_) add_if_indexed(terms, stemmer.term_of(written));
  // Typed without its accents, a word may have another stem than it has on the page.
  for (std::string& term :
       db_.list<std::string>("SELECT term FROM word WHERE plain = ? AND accented != ''", fold_case(written)))
    add_if_indexed(terms, std::move(term));
  if (known_.size() >= kMostRemembered) known_.clear();
  return known_.emplace(written, std::move(terms)).first->second;
}

Terms Dictionary::whole_terms_of(std::string_view word, const std::vector<Piece>& pieces) {
  Terms terms;
  for (const Stemmer& stemmer : stemmers_) add_if_indexed(terms, stemmer.whole_term_of(word, pieces));
  return terms;
}

std::pair<Terms, bool> Dictionary::terms_starting(std::string_view prefix, std::size_t most) {
  Terms terms;
  for (auto [term, pages] :
       db_.rows<std::string, std::size_t>("SELECT term, sum(pages) FROM word WHERE plain >= ?1 AND plain < "
                                          "?1 || char(0x10FFFF) GROUP BY term ORDER BY 2 DESC, 1 LIMIT ?2",
                                          strip_accents(fold_case(prefix)), most + 1)) {
    if (terms.choices.size() == most) return {std::move(terms), false};
    terms.add(std::move(term), pages);
  }
  return {std::move(terms), true};
}

std::vector<Spelling> Dictionary::words_starting(std::string_view prefix, std::size_t most) {
  std::vector<Spelling> words;
  for (
      auto row : db_.rows<std::string, std::size_t>(
          R"(SELECT iif(accented = '', plain, accented), sum(pages) FROM word WHERE plain >= ?1 AND plain < ?1 || char(0x10FFFF)
              GROUP BY plain, accented ORDER BY 2 DESC, 1 LIMIT ?2)",
          strip_accents(fold_case(prefix)), most)) {
    words.push_back(std::make_from_tuple<Spelling>(std::move(row)));
  }
  return words;
}

bool Dictionary::knows(std::string_view text) {
  return std::ranges::all_of(words_in(text), [&](std::string_view word) {
    const auto pieces = pieces_of(word);
    const auto is_known = [&](std::string_view written) { return !terms_of(written).empty(); };
    const auto has_piece = [&](const Piece& piece) {
      return is_known(piece.text) || (piece.parts.size() > 1 && std::ranges::all_of(piece.parts, is_known));
    };
    return std::ranges::all_of(pieces, has_piece) || !whole_terms_of(word, pieces).empty();
  });
}

bool Dictionary::is_stop_word(std::string_view written) const {
  return stop_words_.contains(strip_accents(fold_case(written)));
}

std::size_t Dictionary::tier_size(const std::string& term, int tier) {
  const auto [known, is_new] = tier_sizes_.try_emplace(tier_token_of(term, tier));
  if (is_new) known->second = db_.count("SELECT count(*) FROM text_index(?)", '"' + known->first + " \"");
  return known->second;
}

}  // namespace ragno
