#pragma once

#include <string>
#include <vector>

#include "search/profile/profile.hpp"

namespace ragno {

/// The http(s) bookmarks in a browser's HTML export, each once. Throws InputError if it has no bookmark at
/// all.
std::vector<Bookmark> read_bookmark_file(const std::string& path);

}  // namespace ragno
