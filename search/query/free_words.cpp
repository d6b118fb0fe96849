#include "search/query/free_words.hpp"

#include <algorithm>

#include "base/strings.hpp"
#include "indexer/words/scanner.hpp"

namespace ragno {
namespace {

using TokenSymbol = Token::Symbol;

bool is_plain(const Token& token) {
  return token.symbol == TokenSymbol::none && token.kind == Query::Kind::word;
}

bool is_binary(const Token& token) {
  return token.symbol == TokenSymbol::op_and || token.symbol == TokenSymbol::op_or ||
         token.symbol == TokenSymbol::op_near;
}

bool is_unary(const Token& token) {
  return token.symbol == TokenSymbol::op_not || token.symbol == TokenSymbol::title;
}

/// Matches what follows the dash in "-m", "-Fc", "-O2", "-Wall", "-xzvf", "-1" and "-Dname=value".
bool is_short_option(std::string_view text) {
  const bool has_no_vowel = text.size() <= 6 && std::ranges::all_of(text, is_alnum) &&
                            text.find_first_of("aeiouyAEIOU") == kNotFound;
  const bool is_compiler_flag = text.size() > 1 && contains("WDX", text[0]) &&
                                (text.size() <= 4 || text.find_first_of("-=:") != kNotFound);
  return !text.empty() && is_ascii(text[0]) &&
         (text.size() <= 2 || has_no_vowel || is_compiler_flag || !is_alpha(text[0]));
}

bool is_in_capitals(const Token& token) {
  return is_plain(token) && token.text.size() > 1 && std::ranges::all_of(trim(token.text, ";,"), is_upper);
}

/// Words of SQL that stand beside NOT, OR and AND in its statements.
bool is_sql_keyword(const Token& token) {
  return is_in_capitals(token) &&
         is_one_of(trim(token.text, ";,"), {"IS", "NULL", "IF", "EXISTS", "CREATE", "REPLACE", "IN", "LIKE",
                                            "INSERT", "IGNORE", "BETWEEN", "VALID", "DEFERRABLE", "FOUND"});
}

/// Turns false syntax into plain words. Returns which tokens are then literal.
std::vector<bool> demote_false_syntax(std::vector<Token>& tokens) {
  constexpr std::ptrdiff_t kWordsInPastedText = 3;
  const bool looks_pasted = std::ranges::count_if(tokens, is_plain) >= kWordsInPastedText;
  const auto is_label = [](const Token& it) { return is_plain(it) && it.text.ends_with(':'); };
  const auto is_option = [](const Token& dash, const Token& it) {
    return dash.text == "-" && is_plain(it) && is_short_option(it.text);
  };
  // An error has a label such as "FATAL:", and a command has an option. Neither has any syntax of a search.
  const bool is_pasted = looks_pasted && (std::ranges::any_of(tokens, is_label) ||
                                          std::ranges::adjacent_find(tokens, is_option) != tokens.end());
  std::vector<bool> is_literal(tokens.size());
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    Token& token = tokens[i];
    const Token* next = i + 1 < tokens.size() ? &tokens[i + 1] : nullptr;
    const bool is_dash = token.symbol == TokenSymbol::op_not && token.text == "-";
    if (is_dash && next != nullptr && is_plain(*next) &&
        (is_short_option(next->text) || is_pasted || tokens.size() == 2)) {
      token = {};
      is_literal[i + 1] = true;
    } else if (!is_dash && (is_binary(token) || token.symbol == TokenSymbol::op_not)) {
      if (next == nullptr || is_pasted || is_sql_keyword(*next) || (i > 0 && is_sql_keyword(tokens[i - 1])) ||
          (i == 0 && is_binary(token)))
        token = {.text = token.text};
    } else if (token.kind == Query::Kind::phrase &&
               (is_pasted || (looks_pasted && !contains(token.text, ' ')))) {
      token.kind = Query::Kind::word;
      is_literal[i] = true;
    } else if (looks_pasted && token.kind == Query::Kind::similar && token.text.starts_with("~/")) {
      token.kind = Query::Kind::word;
    }
  }
  return is_literal;
}

}  // namespace

PartedQuery part_query(std::string_view line) {
  std::vector<Token> tokens = tokenise_query(line);
  const std::vector<bool> is_literal = demote_false_syntax(tokens);
  const bool has_operator =
      std::ranges::any_of(tokens, [](const Token& it) { return is_binary(it) || is_unary(it); });
  PartedQuery parted;
  int depth = 0;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const Token& token = tokens[i];
    const bool is_bracket = token.symbol == TokenSymbol::open || token.symbol == TokenSymbol::close;
    if (is_bracket && !has_operator) continue;
    if (is_bracket) depth += token.symbol == TokenSymbol::open ? 1 : -1;
    const bool is_operand = (i > 0 && (is_binary(tokens[i - 1]) || is_unary(tokens[i - 1]))) ||
                            (i + 1 < tokens.size() && is_binary(tokens[i + 1]));
    if (!is_plain(token) || is_operand || depth > 0) {
      parted.strict.push_back(token);
      continue;
    }
    const bool is_path = tokens.size() > 2 && (std::ranges::count(token.text, '/') > 1 ||
                                               (contains(token.text, '/') && contains(token.text, '.')));
    for (const std::string_view word : words_in(token.text))
      parted.words.push_back({word, is_literal[i] || is_path});
  }
  return parted;
}

}  // namespace ragno
