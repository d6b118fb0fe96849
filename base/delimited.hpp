#pragma once

// Rows of CSV, TSV and their relatives.

#include <string>
#include <string_view>
#include <vector>

namespace ragno {

/// The fields of one row, unquoted and trimmed. A space as `separator` stands for any run of blanks.
std::vector<std::string> split_row(std::string_view row, char separator);

/// `text` as a CSV field that a spreadsheet shows as text and never runs as a formula.
std::string csv_field(std::string_view text);

}  // namespace ragno
