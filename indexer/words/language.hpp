#pragma once

#include <span>
#include <string>
#include <string_view>

#include "base/page_text.hpp"

namespace ragno {

/// The code of the language that a page is written in: the one that it declares, unless its text clearly
/// says otherwise. Empty if neither tells.
std::string language_of(std::string_view title, std::span<const TextBlock> blocks,
                        const std::string& declared);

/// In English, as in "Italian".
std::string language_name(const std::string& code);

}  // namespace ragno
