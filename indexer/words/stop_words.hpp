#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace ragno {

/// The words that only do grammar's work in a language, English if that is empty, without case and accents.
/// They are indexed like any other, but say nothing of what a page is about.
std::vector<std::string_view> stop_words_of(std::string_view language);
std::set<std::string, std::less<>> stop_terms_of(std::string_view language);

}  // namespace ragno
