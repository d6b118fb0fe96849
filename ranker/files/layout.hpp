#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ragno {

/// What may stand between the fields of a row, in the order in which they are tried.
inline constexpr std::array kSeparators{'\t', ';', ',', '|', ' '};

/// How the links of a graph file are laid out.
struct Layout {
  /// What a Matrix Market file declares.
  struct Matrix {
    std::size_t size;
    std::size_t entries;
    bool is_symmetric;
    bool has_values;
  };

  /// From the first few hundred lines. Throws InputError, starting with the line, for a broken Matrix Market
  /// head.
  static Layout of(std::string_view head);

  /// Whether a row that starts with # or % is a comment. It is not if it has the shape of the links.
  bool is_comment(std::string_view row) const;

  /// The row's fields, by the file's separator.
  std::vector<std::string> fields_of(std::string_view row) const;

  char separator = ' ';  ///< As for `split_row`.
  std::size_t source_column = 0;
  std::size_t target_column = 1;
  std::optional<std::size_t> navigation_column;
  std::size_t columns = 2;
  bool names_are_numbers = false;
  bool names_have_spaces = false;
  std::optional<Matrix> matrix;

  std::size_t preamble_bytes = 0;  ///< Of the header and all above it.
};

/// Removes and returns the first row: a line, or several if a quoted field spans them.
std::string_view take_row(std::string_view& text, char separator);

std::size_t count_line_ends(std::string_view text);

}  // namespace ragno
