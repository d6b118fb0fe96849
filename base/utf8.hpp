#pragma once

#include <string>
#include <string_view>

namespace ragno {

inline constexpr char32_t kReplacementCharacter = 0xFFFD;
inline constexpr std::string_view kUtf8ByteOrderMark = "\xEF\xBB\xBF";

/// Removes and returns the first code point, or U+FFFD for an invalid sequence. `text` must not be empty.
char32_t take_code_point(std::string_view& text);

void append_code_point(std::string& text, char32_t code_point);

bool is_valid_utf8(std::string_view text);

/// Returns the longest prefix of at most `bytes` bytes that does not split a character.
std::string_view utf8_prefix(std::string_view text, std::size_t bytes);

/// Appends `text` as part of one clean line: valid UTF-8, with every run of white space and control
/// characters as one space, and no space at the start of the line. Soft hyphens and the marks that
/// override the writing direction are dropped.
void append_to_line(std::string& line, std::string_view text);

/// Returns `text` cleaned as by `append_to_line`, for the middle of a line: a space at its start stays.
std::string part_of_line(std::string_view text);

/// Returns `text` cleaned as by `append_to_line`, with no space at either end. It is safe to print on a
/// terminal.
std::string one_line(std::string_view text);

std::u32string code_points_of(std::string_view text);
std::string utf8_of(std::u32string_view code_points);

}  // namespace ragno
