#pragma once

// Soft 404 detection. Some sites answer 200 for any path. The crawler probes each host with a URL that cannot
// exist, and treats later responses that match the probe's as errors.

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "base/url.hpp"

namespace ragno {

/// A fingerprint of a page that ignores what an error page copies from the request: paths, times and ids.
struct PageFingerprint {
  /// Leaves `text` at zero. `fingerprint` computes that value, which costs more and is seldom needed.
  static PageFingerprint of(const Url& url, std::string_view title, std::string_view page_text);
  static std::uint64_t fingerprint(const Url& url, std::string_view title, std::string_view page_text,
                                   const std::vector<std::string_view>& hrefs);

  // These are sums of word hashes, so that one word's hash can be subtracted again.
  std::uint64_t text = 0;
  std::uint64_t title = 0;  ///< Includes the first heading.
  std::uint64_t url_name = 0;
  bool title_has_error_phrase = false;
  bool has_error_phrase = false;
  /// True if the page is evidently an error without a probe, which may never reach its part of the site.
  bool is_plain_error = false;
};

/// Recognises the page that a host serves for a URL that does not exist.
struct Soft404Detector {
  static constexpr std::string_view kProbeName = "ragno-check-4c0d5e-no-such-page";

  /// Learns from the response to the probe. A redirect may lead to a real page, such as the home page, so its
  /// target counts only if it mentions an error.
  static Soft404Detector from_probe(const PageFingerprint& page, bool was_redirected);

  /// A site's front page is never an error, even if the site shows it for every path.
  bool matches(const Url& url, const PageFingerprint& page) const;

  std::optional<std::uint64_t> text;
  std::optional<std::uint64_t> title;
};

}  // namespace ragno
