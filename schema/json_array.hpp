#pragma once

// Lists are stored as JSON arrays, one row a list: a tenth of the rows to write and read, and a stock
// sqlite3 can still unfold them with json_each.

#include <string>
#include <string_view>
#include <vector>

#include "base/strings.hpp"
#include "schema/ids.hpp"

namespace ragno {

std::string to_json_array(const std::vector<UrlId>& ids);

/// The texts must be free of control characters.
std::string to_json_array(const std::vector<std::string>& texts);

/// The readers take only what `to_json_array` wrote.
std::vector<std::string> texts_in(std::string_view array);

void for_each_id(std::string_view array, auto visit) {
  std::int64_t id = 0;
  for (const char c : array) {
    if (is_digit(c)) {
      id = (id * 10) + (c - '0');
    } else if (id != 0) {
      visit(UrlId{std::exchange(id, 0)});
    }
  }
}

}  // namespace ragno
