#pragma once

// Tells a site's machinery from its content by the URL alone. `VariantLearner` learns further shapes from
// what they yield.

#include <optional>
#include <string>
#include <string_view>

#include "base/url.hpp"

namespace ragno {

/// A shape of URL that operates a site, as an edit or a login link does, and has no content of its own.
struct Machinery {
  std::string pattern;    ///< With wildcards. It never contains a space.
  std::string_view what;  ///< As in "an edit link".
};

/// Returns the name under which `machinery_of` knows the software that a generator tag names, or an empty
/// view.
std::string_view software_named_by(std::string_view generator);

/// Recognises edit, history, diff, login, sign-out, print, reply, random-page and language-switch links.
/// Without `software`, only what no site would use for content is recognised. With credentials, a missing
/// page costs less than a lost session, so all that looks like signing out is recognised.
std::optional<Machinery> machinery_of(const Url& url, std::string_view software, bool has_credentials);

/// Whether the URL's parameters or its path say that it signs out, even if `machinery_of` names it otherwise.
bool is_sign_out_url(const Url& url, bool has_credentials);

/// Whether a link's text and its target say that it signs out.
bool is_sign_out_link(std::string_view anchor, const Url& target, bool has_credentials);

}  // namespace ragno
