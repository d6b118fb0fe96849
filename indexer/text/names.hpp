#pragma once

// What a page calls itself and the things that it defines, as the tokens of `name_token_of`.

#include <string>
#include <string_view>
#include <vector>

#include "base/page_text.hpp"
#include "base/url.hpp"

namespace ragno {

/// The title, and each stretch of it between dashes, bars, colons and brackets.
std::vector<std::string> names_in_title(std::string_view title);

/// A heading without its number, or the name that a term's signature declares.
std::vector<std::string> names_in_heading(const TextBlock& block);

/// The words of a URL: its path and query, without "index" and ".html".
std::string words_of_url(const Url& url);

/// The last segment of those.
std::string name_in_url(const Url& url);

}  // namespace ragno
