#include "search/query/lookup.hpp"

#include "indexer/text/fts.hpp"
#include "indexer/text/tokens.hpp"
#include "search/query/similar_words.hpp"

namespace ragno {
namespace {

DocFreqs counts_from(Database& db, std::string_view sql, const auto&... values) {
  DocFreqs counts;
  for (auto [term, pages] : db.rows<std::string, std::size_t>(sql, values...))
    counts.emplace_back(std::move(term), pages);
  return counts;
}

}  // namespace

std::string name_phrase_of(const Lookup& lookup) {
  const std::string token = name_token_of(lookup.text);
  return token.empty() ? token
                       : fmt::format("{}\"{} \"", lookup.kind == Lookup::Kind::title ? "title:" : "", token);
}

DocFreqs look_up(Database& db, const Lookup& lookup) {
  using enum Lookup::Kind;
  if (lookup.kind == term)
    return counts_from(db, "SELECT text, doc_freq FROM term WHERE text = ? AND doc_freq > 0", lookup.text);
  if (lookup.kind == accented) {
    // With IN or DISTINCT, SQLite would spend longer on a temporary table than on the lookup.
    constexpr std::string_view kSql = R"(
      SELECT text, term.doc_freq FROM word CROSS JOIN term ON text = word.term
      WHERE plain = ? AND accented != '' AND term.doc_freq > 0)";
    DocFreqs counts = counts_from(db, kSql, lookup.text);
    std::ranges::sort(counts);
    counts.erase(std::ranges::unique(counts).begin(), counts.end());
    return counts;
  }
  if (lookup.kind == prefix) {
    constexpr std::string_view kSql = R"(
      SELECT term, sum(doc_freq) FROM word WHERE plain >= ?1 AND plain < ?1 || char(0x10FFFF)
      GROUP BY term ORDER BY 2 DESC, 1 LIMIT ?2)";
    return counts_from(db, kSql, lookup.text, lookup.limit);
  }
  if (lookup.kind == completion) {
    constexpr std::string_view kSql = R"(
      SELECT iif(accented = '', plain, accented), sum(doc_freq) FROM word
      WHERE plain >= ?1 AND plain < ?1 || char(0x10FFFF) GROUP BY plain, accented ORDER BY 2 DESC, 1 LIMIT ?2)";
    return counts_from(db, kSql, lookup.text, lookup.limit);
  }
  if (lookup.kind == infix) {  // No index helps, so it reads a bounded part of the vocabulary.
    constexpr std::string_view kSql = R"(
      SELECT iif(accented = '', plain, accented), sum(doc_freq) FROM (SELECT * FROM word LIMIT 500000)
      WHERE instr(plain, ?1) > 1 GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT ?2)";
    return counts_from(db, kSql, lookup.text, lookup.limit);
  }
  if (lookup.kind == one_edit || lookup.kind == two_edits)
    return words_within(db, lookup.text, lookup.kind == one_edit ? 1 : 2, lookup.limit);
  std::size_t pages = 0;
  if (const std::string phrase = name_phrase_of(lookup); !phrase.empty())
    for_each_match(db, phrase, [&](const PostingsCursor& /*match*/) { return ++pages < lookup.limit; });
  return {{"", pages}};
}

DocFreqs merge_counts(const Lookup& lookup, const DocFreqs& first, const DocFreqs& second) {
  std::map<std::string, std::size_t> sums(first.begin(), first.end());
  for (const auto& [term, pages] : second) sums[term] += pages;
  DocFreqs counts(sums.begin(), sums.end());
  if (lookup.is_top_list()) std::ranges::stable_sort(counts, std::greater(), &DocFreqs::value_type::second);
  return counts;
}

}  // namespace ragno
