#pragma once

#include <string>
#include <vector>

#include "base/url.hpp"

namespace ragno {

/// Reads a list of URLs, one a line, or a spreadsheet with a column of them. Blank lines, `#` comments and
/// the header and title rows above the first URL are passed over. Throws InputError with the line.
std::vector<Url> read_seed_file(const std::string& path);

}  // namespace ragno
