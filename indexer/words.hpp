#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ragno {

/// Removes the text up to the end of its first word, and returns that word as written.
/// A word is a run of letters and digits, with the signs of names such as "C++" and "C#". In scripts that
/// have no spaces each character is a word, so that any run of them can be found as a phrase.
std::optional<std::string_view> take_word(std::string_view& text);

/// Without case, ligatures or full-width forms.
std::string fold_case(std::string_view word);

std::string strip_accents(std::string_view word);

}  // namespace ragno
