#pragma once

#include <string>
#include <string_view>

namespace ragno {

/// Without case, ligatures or full-width forms, and with plain apostrophes and hyphens. The result holds no
/// space, quote or other sign that the index gives a meaning to.
std::string fold_case(std::string_view word);

/// Takes a folded word. Apostrophes go too.
std::string strip_accents(std::string_view word);

}  // namespace ragno
