#pragma once

// What a page tells crawlers and browsers to do, in its headers or its <meta> tags.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "crawler/http/headers.hpp"

namespace ragno {

struct RobotsDirectives {
  /// Takes one X-Robots-Tag value or `<meta name=robots>` content. What follows the name of another
  /// crawler, as in "otherbot: noindex", is not for Ragno.
  void add(std::string_view list);

  bool noindex = false;
  bool nofollow = false;
};

/// The URL in "0; url=/new", as written, if the refresh comes soon enough to count as a redirect.
std::optional<std::string_view> refresh_target(std::string_view content);

/// The URL in `Link: <...>; rel="canonical"`, as written.
std::optional<std::string_view> canonical_in(const Headers& headers);

}  // namespace ragno
