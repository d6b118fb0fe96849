#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/strings.hpp"
#include "base/url.hpp"
#include "crawler/options.hpp"
#include "crawler/problem.hpp"

namespace ragno {

/// The number of links from a seed. It is `std::nullopt` if no path of links leads to the page, as for one
/// that is known only from a sitemap.
using Depth = std::optional<int>;

inline Depth deeper(Depth depth) { return depth ? Depth(*depth + 1) : depth; }

/// Whether the URL matches one of the wildcard patterns. A pattern may spell the whole URL, or start at its
/// host or its path, with or without escapes.
bool matches_any(const Url& url, const std::optional<std::vector<std::string>>& patterns);

/// Decides which URLs belong to the crawl.
class Scope {
 public:
  explicit Scope(ScopeOptions options) : options_(std::move(options)) {}

  /// Extends the scope to cover a seed, or the target of a seed's redirect.
  /// The root of a folder of files covers only what lies under it.
  void add_root(const Url& root, bool is_folder = false);

  /// Returns the reason not to fetch the page, or an empty `Problem`. Seeds, at depth 0, are always fetched.
  Problem judge(const Url& url, Depth depth) const;

  bool is_excluded(const Url& url) const;
  /// Returns why the URL is cut as a part of its site's machinery, if it is.
  Problem judge_machinery(const Url& url) const;
  /// Records an origin's software, as `software_named_by` names it. Returns false if it was known already.
  bool set_software(std::string origin, std::string_view software) {
    return software_.try_emplace(std::move(origin), software).second;
  }
  const ScopeOptions& options() const { return options_; }
  /// Whether --allow-trap exempts the URL. `url_shape` is the pattern under which the trap is reported.
  bool allows_trap(const Url& url, std::string_view url_shape) const;
  bool limits_depth() const { return max_depth() != ScopeOptions::kAnyDepth; }

  /// Returns the folders of this URL's origin that are in scope, each ending in a slash. There are none for a
  /// host that is out of scope.
  std::vector<std::string> folders_at(const Url& url) const;

 private:
  ScopeKind kind() const { return options_.kind.value_or(ScopeKind::host); }
  int max_depth() const { return options_.max_depth.value_or(ScopeOptions::kAnyDepth); }
  std::string site_of(const Url& url) const;
  bool is_under_root(const Url& url) const;

  ScopeOptions options_;
  StringMap<std::string> software_;
  StringMap<std::vector<std::string>> folders_by_site_;
};

}  // namespace ragno
