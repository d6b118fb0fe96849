#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/page_coder.hpp"
#include "crawler/extract/rules.hpp"
#include "crawler/extract/sitemap.hpp"
#include "crawler/http/headers.hpp"
#include "crawler/policy/soft_404.hpp"
#include "crawler/problem.hpp"
#include "schema/url_kind.hpp"

namespace ragno {

/// Rises with each change to what `parse_body` makes of the same body. Stored pages are then parsed again.
inline constexpr int kExtractorVersion = 3;

/// The body of a 2xx response, to be parsed.
struct ParseRequest {
  std::string url;
  Headers headers;
  std::string body;
  std::size_t max_size = 0;
  UrlKind kind = UrlKind::page;
  bool may_be_soft_404 = true;  ///< Whether its `PageFingerprint` needs the fingerprint of its text.
  std::string known_digest;     ///< A body with this digest need not be read again.
  ExtractionRules rules;
  /// Asks only for an HTML page's `PageReferences`, which the result has in `packed`.
  bool wants_references = false;
  /// Asks only for an HTML page's `PageMarkup`, in the same way.
  bool wants_markup = false;
  std::string dictionary;  ///< Tells a worker to compress with this one from now on.
};

/// The values of `link.nofollow`.
enum class LinkUse : std::uint8_t {
  edge,
  nofollow,
  hint,  ///< It is followed and is no edge, like a translation that `hreflang` names.
};

/// All the links of one kind from a page to one URL, in the forms of the table `link`.
struct Link {
  std::string target;
  LinkUse use = LinkUse::edge;
  bool navigation = false;
  std::string anchors = "[]";
  // The last two are empty for navigation links.
  std::string blocks;   ///< The numbers of the text blocks that hold the links, as delta varints.
  std::string context;  ///< The words around the first link that has any.
};

/// All that the crawler extracts from a body. URLs are absolute and normalised, and an empty one means none.
struct ParseResult {
  Problem problem;  ///< Why the body is no page. If it is set, no other field is.
  Problem note;     ///< What is odd about a page that is kept.
  bool is_unchanged = false;

  std::string digest;
  std::string title;
  std::string generator;
  std::string language;
  std::string packed;  ///< Its text and its body, by a `PageCoder`.

  std::string sketch;  ///< Of its own words, as base/text_sketch.hpp makes it.
  std::string redirect;
  std::string canonical;
  bool noindex = false;
  bool is_html = false;
  bool needs_scripts = false;
  bool has_selected_content = false;
  std::vector<Link> links;
  std::vector<std::string> feeds;
  std::vector<SitemapEntry> entries;

  PageFingerprint fingerprint;
  std::vector<std::uint32_t> words;  ///< For the `NoveltyDetector`.
};

/// Decodes, parses and compresses a body in the calling process, which a hostile page can crash. `WorkerPool`
/// does the same safely.
ParseResult parse_body(ParseRequest request, const PageCoder& coder = PageCoder());

}  // namespace ragno
