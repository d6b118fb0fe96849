#pragma once

#include <string>

namespace ragno {

/// What a site's owner has said about how its pages are to be read.
struct ExtractionRules {
  std::string content;  ///< A CSS selector list for a page's own text, or empty.
  std::string drop;     ///< The same for what is never its text.
  bool ignores_noindex = false;
  bool ignores_nofollow = false;
};

}  // namespace ragno
