#include "search/query.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/utf8.hpp"

namespace ragno {
namespace {

/// Word processors and phones turn straight quotes into these.
std::string with_plain_quotes(std::string text) {
  for (const std::string_view curly : {"“", "”", "„"}) {
    for (std::size_t at = text.find(curly); at != kNotFound; at = text.find(curly, at))
      text.replace(at, curly.size(), "\"");
  }
  return text;
}

/// The pieces between spaces. What stands in a pair of quotes stays in one piece, with its quotes.
std::vector<std::string_view> pieces_of(std::string_view text) {
  std::vector<std::string_view> pieces;
  for (text = trim_left(text); !text.empty(); text = trim_left(text.substr(pieces.back().size()))) {
    const std::size_t opening = text.starts_with('-') ? 1 : 0;
    const std::size_t closing =
        text.substr(opening).starts_with('"') ? text.find('"', opening + 1) : kNotFound;
    pieces.push_back(text.substr(0, closing == kNotFound ? text.find(' ') : closing + 1));
  }
  return pieces;
}

std::string any_of(const std::vector<std::string>& phrases) {
  std::string expression;
  for (const std::string& phrase : phrases)
    expression += (expression.empty() ? "" : " OR ") + phrase_expression(phrase);
  return '(' + expression + ')';
}

}  // namespace

std::string phrase_expression(std::string_view phrase) { return fmt::format("\"{}\"", phrase); }

Query Query::parse(std::string_view text, Analyzer& analyzer) {
  if (text.size() > kMostBytes)
    throw InputError("the query is longer than the limit of {} bytes", kMostBytes);
  const std::string line = with_plain_quotes(one_line(text));
  const auto pieces = pieces_of(line);

  Query query;
  std::size_t words = 0;
  std::string_view pending;  // An operator that waits for its operand.
  for (const std::string_view& piece : pieces) {
    const bool has_operands = !query.wanted.empty() && &piece != &pieces.back();
    if (has_operands && is_one_of(piece, {"AND", "OR", "NOT"})) {
      pending = piece;
      continue;
    }
    Terms phrase;
    analyzer.append(phrase, piece);
    if (phrase.words == 0) continue;
    if ((words += phrase.words) > kMostWords)
      throw InputError("the query has more than the limit of {} words", kMostWords);

    // "--force" is a flag to look for, not a word to leave out.
    if (pending == "NOT" || (piece.starts_with('-') && !piece.starts_with("--"))) {
      query.unwanted.push_back(std::move(phrase.text));
    } else if (pending == "OR") {
      query.wanted.back().push_back(std::move(phrase.text));
    } else {
      query.wanted.push_back({std::move(phrase.text)});
    }
    pending = {};
  }
  // With nothing to leave it out of, "-Wall" can only be meant as a word.
  if (query.wanted.empty()) {
    for (std::string& phrase : std::exchange(query.unwanted, {})) query.wanted.push_back({std::move(phrase)});
  }
  return query;
}

std::vector<std::string> Query::phrases() const {
  std::vector<std::string> all;
  for (const auto& choices : wanted) all.insert(all.end(), choices.begin(), choices.end());
  return all;
}

std::string Query::expression(Match match) const {
  std::vector<std::string> clauses;
  std::ranges::transform(wanted, std::back_inserter(clauses), any_of);
  const std::string positive =
      fmt::format("({})", fmt::join(clauses, match == Match::all ? " AND " : " OR "));
  return unwanted.empty() ? positive : positive + " NOT " + any_of(unwanted);
}

}  // namespace ragno
