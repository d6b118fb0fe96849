#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/url.hpp"

namespace ragno {

/// Normalises a URL for the crawl by removing its credentials, fragment and session ids.
Url normalised_url(Url url);

/// Does the same, but keeps a route. It drops what only scrolls within the route: a second fragment, and the
/// parameter `scroll_parameter` if one is named. The empty route is the page itself.
Url routed_url(const Url& url, std::string_view scroll_parameter = {});

/// One way to split a URL into a page and an anchor.
struct PageAndAnchor {
  Url page;
  std::string anchor;
};

/// Returns the pages that a URL which a user typed may mean, the likeliest first. Throws InputError if it is
/// no URL.
std::vector<PageAndAnchor> pages_meant_by(std::string_view typed);

}  // namespace ragno
