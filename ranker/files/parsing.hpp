#pragma once

// What the readers of graph files share: lines, numbers and errors.

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"
#include "base/strings.hpp"

namespace ragno {

/// Is thrown when a reader refuses a file. The message starts with "line N: " where a line applies, and lacks
/// the path.
class MalformedGraph : public InputError {
 public:
  using InputError::InputError;
};

struct NumberedLine {
  /// Throws MalformedGraph with the line's number and text, and the rule that it breaks.
  [[noreturn]] void refuse(std::string_view rule) const;

  std::size_t number = 0;
  std::string_view text;
};
using NumberedLines = std::span<const NumberedLine>;

/// Returns the first `limit` lines that are neither empty nor comments, without the spaces around them.
std::vector<NumberedLine> data_lines(std::string_view text, std::size_t limit = kNotFound);

/// Splits a line at its first kind of separator. Empty fields at the end are dropped, but one field remains.
std::vector<std::string> split_fields(std::string_view line);

/// Returns the numbers of a line that holds only whole numbers, and otherwise none.
std::vector<std::size_t> whole_numbers(std::string_view line);

/// Quotes the start of `text` for a message.
std::string excerpt_of(std::string_view text);

inline bool is_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }
inline bool is_url(std::string_view name) {
  return name.starts_with("http://") || name.starts_with("https://");
}

/// Parses a finite number. A comma is a decimal mark, unless it may separate thousands, as in "1,500".
std::optional<double> parse_real(std::string_view text);

/// Parses a weight that obeys `kWeightRule`. Within those limits no sum or reciprocal of weights overflows.
std::optional<double> parse_weight(std::string_view text);
inline constexpr std::string_view kWeightRule =
    "a weight must be a plain number and not negative (0, or 1e-150 to 1e150)";
inline constexpr std::string_view kNoWeightsWarning = "the file has no weights, so each link counts as 1";

/// Throws MalformedGraph if a file declares more than `limit` nodes.
void check_declared_nodes(std::size_t count, std::size_t limit);

}  // namespace ragno
