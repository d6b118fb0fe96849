#pragma once

// Parses the directives in a page's headers and <meta> tags: robots, refresh and canonical.

#include <optional>
#include <string_view>

#include "crawler/http/headers.hpp"

namespace ragno {

struct RobotsDirectives {
  /// Takes one X-Robots-Tag value or `<meta name=robots>` content. Directives that follow another crawler's
  /// name, as in "otherbot: noindex", are ignored.
  void add(std::string_view list);

  bool noindex = false;
  bool nofollow = false;
};

/// Returns the URL in "0; url=/new" as written, if the delay is short enough to count as a redirect.
std::optional<std::string_view> refresh_target(std::string_view content);

/// Returns the URL in `Link: <...>; rel="canonical"` as written.
std::optional<std::string_view> canonical_in(const Headers& headers);

}  // namespace ragno
