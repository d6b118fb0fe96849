#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "search/query/query.hpp"

namespace ragno {

struct Token {
  enum class Sign : std::uint8_t { none, open, close, both, either, near, without, title };

  Sign sign = Sign::none;
  std::string_view text;  ///< An operator that lacks an operand is searched as this.
  Query::Kind kind = Query::Kind::word;
  int distance = 0;
};

/// One line, with the straight quotes that word processors and phones turn into curly ones.
std::string tidied_query(std::string_view text);

/// A closing bracket comes only after an opening one.
std::vector<Token> tokens_of(std::string_view line);

}  // namespace ragno
