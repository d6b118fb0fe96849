#pragma once

#include "search/thesaurus/thesaurus.hpp"

namespace ragno {

/// Tells the kind of file by its content. The large kinds are searched in place, never read whole.
RelatedWords open_thesaurus(const std::string& path);

/// The words of a text in lower case, parted by spaces.
std::string thesaurus_key(std::string_view text);

}  // namespace ragno
