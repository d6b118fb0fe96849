#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/strings.hpp"
#include "crawler/extract/references.hpp"
#include "crawler/problem.hpp"

namespace ragno {

/// What an audit knows of one distinct URL.
struct Target {
  enum class State : std::uint8_t { unknown, pending, works, redirects, fails, not_checked };

  State state = State::unknown;
  Problem problem;  ///< Why it fails, or was not checked.
  std::string redirect;
  bool is_referred_to = false;
  bool is_external = false;
  bool is_noindex = false;
  /// False for a redirect that names a fragment of its own, or is no HTTP redirect.
  bool keeps_fragment = true;
  bool is_own_redirect = false;  ///< The redirect only gives a folder's file its usual name.
  bool is_html = false;          ///< Its body starts as an HTML document does.

  // These say what the references to it need.
  bool is_asset = false;
  bool is_style_sheet = false;
  bool needs_ids = false;
  double pagerank = 0;  ///< The highest among the pages that use it.

  /// Its ids, if it is a page that has them without scripts. Its references are not kept.
  std::unique_ptr<PageReferences> page;
  /// What it loads, if it is a style sheet.
  std::vector<Reference> references;
};

/// Where a URL leads in the end.
struct Destination {
  const Target& target;
  std::string_view url;
  int redirects = 0;
  bool keeps_fragment = true;
  bool is_loop = false;
};

/// The distinct URLs of an audit. References to them stay valid.
class Targets {
 public:
  /// Returns the URL's entry, which it makes if there is none.
  Target& operator[](const std::string& url);

  /// Notes what a reference needs of its target.
  void add(const Reference& reference, double pagerank);

  /// Passes what is needed of a redirect on to where it leads.
  void add_redirect(const Target& from);

  /// Returns the URLs that references and redirects have added since the last call.
  std::vector<std::string> take_added() { return std::exchange(added_, {}); }

  /// REQUIRES: the URL has an entry.
  Destination destination_of(const std::string& url) const;

  const StringMap<Target>& all() const { return targets_; }

 private:
  void need(const std::string& url, const Target& needs);

  StringMap<Target> targets_;
  std::vector<std::string> added_;
};

}  // namespace ragno
