#include "crawler/extract/parse.hpp"

#include <set>

#include <tsl/robin_map.h>
#include <tsl/robin_set.h>

#include "base/error.hpp"
#include "base/hash.hpp"
#include "base/page_text.hpp"
#include "base/text_sketch.hpp"
#include "base/url_normalisation.hpp"
#include "base/utf8.hpp"
#include "crawler/extract/applications.hpp"
#include "crawler/extract/charset.hpp"
#include "crawler/extract/content_encoding.hpp"
#include "crawler/extract/directives.hpp"
#include "crawler/extract/list_pages.hpp"
#include "crawler/extract/markup_recorder.hpp"
#include "crawler/extract/media_type.hpp"
#include "crawler/extract/metadata.hpp"
#include "crawler/extract/plain_text.hpp"
#include "crawler/extract/references.hpp"
#include "crawler/limits.hpp"
#include "crawler/policy/novelty.hpp"
#include "schema/delta_varint.hpp"
#include "schema/json_array.hpp"

namespace ragno {
namespace {

/// Turns a page's references into the crawl's URLs.
class Resolver {
 public:
  Resolver(const Url& page, const std::optional<std::string>& base, Encoding encoding)
      : base_(base ? page.resolve(*base, encoding).value_or(page) : page), encoding_(encoding) {}

  /// Returns an empty string if the reference leads to no http(s) URL.
  std::string operator()(std::string_view reference) const {
    auto url = base_.resolve(reference, encoding_);
    if (!url) return {};
    const Url target =
        scroll_parameter_ ? routed_url(*url, *scroll_parameter_) : normalised_url(std::move(*url));
    // An overlong URL is kept just long enough to be recorded as such.
    return target.text().substr(0, limits::kMaxUrlLength + 1);
  }

  /// From now on routes are pages, as they are in a rendered document.
  void keep_routes(std::string scroll_parameter) { scroll_parameter_ = std::move(scroll_parameter); }
  bool keeps_routes() const { return scroll_parameter_.has_value(); }

 private:
  Url base_;
  Encoding encoding_;
  std::optional<std::string> scroll_parameter_;
};

/// Says which of a page's links are followed.
struct FollowRule {
  /// An owner who ignores nofollow means the site's own links, and not what its visitors or sponsors wrote.
  bool follows(const Document::Link& link, std::string_view target) const {
    if (!link.nofollow && !is_page_nofollow) return true;
    return !link.is_third_party && !exempt_origin.empty() && origin_of(target) == exempt_origin;
  }

  bool is_page_nofollow;
  std::string exempt_origin;
};

void gather_hints(const Document& document, const Resolver& resolve, const FollowRule& rule, const Url& url,
                  ParseResult& parsed) {
  constexpr std::size_t kMaxHints = 200;
  std::set<std::string> targets;
  for (const std::string& reference :
       std::span(document.hints).first(std::min(document.hints.size(), kMaxHints)))
    targets.insert(resolve(reference));
  for (const Link& link : parsed.links) {
    if (link.use == LinkUse::edge && !targets.empty()) targets.erase(link.target);
  }
  for (const std::string& target : targets) {
    if (!target.empty() && target != url.text() && rule.follows({}, target))
      parsed.links.push_back({target, LinkUse::hint, true});
  }
}

/// Hashes the words that a page has beside its navigation and metadata.
std::string sketch_of_own_words(std::string_view page_text, const Url& url) {
  constexpr std::size_t kMaxBytes = 4000;
  std::string own;
  for (const TextBlock& block : main_blocks_of(page_text)) {
    if (own.size() > kMaxBytes) break;
    append_block(own, BlockKind::body, utf8_prefix(block.text, kMaxBytes));
  }
  return text_sketch_of(word_hashes("", own, url));
}

/// Groups the links by target and kind, in order of appearance. Returns the distinct references.
std::vector<std::string_view> gather_links(Document& document, const Resolver& resolve,
                                           const FollowRule& rule, ParseResult& parsed) {
  std::vector<std::string_view> references;
  const std::size_t room = 2 * std::min(document.links.size(), limits::kMaxLinksOnPage);
  // Pages repeat references, with other fragments.
  tsl::robin_map<std::string_view, std::string, StringHash> targets;
  tsl::robin_map<std::uint64_t, std::size_t> groups(room);
  tsl::robin_set<std::uint64_t> anchors(room);
  std::vector<std::uint32_t> last_blocks;
  for (Document::Link& link : document.links) {
    const std::string_view reference =
        resolve.keeps_routes() ? std::string_view(link.href) : cut(link.href, '#').first;
    auto [known, is_new] = targets.try_emplace(reference);
    if (is_new) {
      known.value() = resolve(std::string_view(link.href).substr(0, reference.size() + 1));
      references.push_back(reference);
    }
    if (known->second.empty()) continue;

    link.nofollow = !rule.follows(link, known->second);
    const std::uint64_t key = hash64(known->second, (link.nofollow ? 2 : 0) + (link.navigation ? 1 : 0));
    const auto [group, is_first] = groups.try_emplace(key, parsed.links.size());
    if (is_first && parsed.links.size() == limits::kMaxLinksOnPage) {
      parsed.note = Problem(reason::kIncomplete,
                            "only its first " + counted(limits::kMaxLinksOnPage, "link") + " count");
      break;
    }
    if (is_first) {
      parsed.links.push_back(
          {known->second, link.nofollow ? LinkUse::nofollow : LinkUse::edge, link.navigation});
      last_blocks.push_back(0);
    }
    Link& kept = parsed.links[group->second];
    if (anchors.insert(hash64(link.anchor, key)).second) add_to_json_array(kept.anchors, link.anchor);
    if (link.navigation) continue;
    const std::uint32_t delta = link.block - std::exchange(last_blocks[group->second], link.block);
    if (kept.blocks.empty() || delta != 0) append_varint(kept.blocks, delta);
    if (kept.context.empty()) kept.context = std::move(link.context);
  }
  return references;
}

/// Returns "en" for "en-GB".
std::string primary_language(std::string_view tag) {
  tag = trim(tag);
  const std::string_view primary = take_while(tag, is_alpha);
  return primary.size() == 2 || primary.size() == 3 ? to_lower(primary) : std::string();
}

/// Returns an HTML or XHTML body as UTF-8 that an HTML parser can read.
std::string decoded_html(DocumentKind kind, std::string_view body, Encoding encoding) {
  std::string text = encoding.decode(body);
  if (kind == DocumentKind::xhtml) text = close_empty_elements(text);
  return text;
}

std::pair<Document, Encoding> extract_document(DocumentKind kind, const ParseRequest& request) {
  if (kind == DocumentKind::pdf) return {parse_pdf(request.body, request.max_size), Encoding::utf8()};
  const bool is_html = kind != DocumentKind::plain_text;
  const Encoding encoding = choose_encoding(request.body, request.headers.get("Content-Type"), is_html);
  if (kind == DocumentKind::html && encoding.reads_unchanged(request.body))
    return {parse_html(request.body, request.rules), encoding};
  if (!is_html) return {parse_plain_text(encoding.decode(request.body)), encoding};
  return {parse_html(decoded_html(kind, request.body, encoding), request.rules), encoding};
}

ParseResult parse_document(const Url& url, DocumentKind kind, const ParseRequest& request,
                           const PageCoder& coder) {
  ParseResult parsed{.digest = digest(request.body)};
  parsed.is_unchanged = parsed.digest == request.known_digest;
  if (parsed.is_unchanged) return parsed;

  auto [document, encoding] = extract_document(kind, request);
  const Headers& headers = request.headers;
  Resolver resolve(url, document.base, encoding);
  if (is_rendered(headers)) {
    const std::string scroll_parameter = scroll_parameter_of(document, url, request.body);
    lead_sections_through_route(document, url, scroll_parameter);
    resolve.keep_routes(scroll_parameter);
    // The shell's canonical tag stays the same from route to route.
    if (url.has_route() && document.canonical && !contains(*document.canonical, '#'))
      document.canonical.reset();
  }
  const Resolver resolve_header(url, std::nullopt, Encoding::utf8());

  if (const auto target = refresh_target(headers.get("Refresh"))) parsed.redirect = resolve_header(*target);
  if (const auto target = document.refresh ? refresh_target(*document.refresh) : std::nullopt) {
    parsed.redirect = resolve(*target);
  }
  if (parsed.redirect == url.text()) parsed.redirect.clear();  // A page that reloads itself.
  if (!parsed.redirect.empty()) return parsed;

  RobotsDirectives robots;
  for (const std::string& list : document.robots) robots.add(list);
  for (const std::string_view list : headers.all("X-Robots-Tag")) robots.add(list);
  parsed.noindex = robots.noindex && !request.rules.ignores_noindex;
  const FollowRule rule{robots.nofollow, request.rules.ignores_nofollow ? url.origin() : ""};

  if (const auto target = canonical_in(headers)) parsed.canonical = resolve_header(*target);
  if (document.canonical) parsed.canonical = resolve(*document.canonical);
  for (const std::string& feed : document.feeds) {
    if (std::string target = resolve(feed); !target.empty() && rule.follows({}, target))
      parsed.feeds.push_back(target);
  }

  parsed.is_html = kind == DocumentKind::html || kind == DocumentKind::xhtml;
  parsed.needs_scripts = needs_scripts(document);
  if (is_script_shell(document))
    parsed.note = Problem(reason::kJavaScriptShell, is_rendered(headers)
                                                        ? "it has no text even after its scripts have run"
                                                        : "it has no text until a script runs");
  if (kind == DocumentKind::pdf && document.text.empty())
    parsed.note = Problem(reason::kNoText, "it may be a scan, which needs OCR");
  if (kind == DocumentKind::pdf && document.title.empty())
    document.title = percent_decoded(url.path().substr(url.directory().size()));
  mark_if_list_page(url, document);
  finish_metadata(document);
  parsed.title = document.title;
  parsed.generator = one_line(document.generator);
  parsed.has_selected_content = document.has_selected_content;
  parsed.language =
      primary_language(document.language.empty() ? headers.get("Content-Language") : document.language);
  const auto references = gather_links(document, resolve, rule, parsed);
  gather_hints(document, resolve, rule, url, parsed);
  parsed.sketch = sketch_of_own_words(document.text, url);
  parsed.fingerprint = PageFingerprint::of(url, parsed.title, document.text);
  if (request.may_be_soft_404)
    parsed.fingerprint.text = PageFingerprint::fingerprint(url, parsed.title, document.text, references);
  parsed.words = word_hashes(parsed.title, document.text, url);
  parsed.packed = coder.pack(document.text, request.body);
  return parsed;
}

ParseResult parse_references(const Url& url, DocumentKind kind, const ParseRequest& request) {
  if (kind != DocumentKind::html && kind != DocumentKind::xhtml) return {};
  const Encoding encoding = choose_encoding(request.body, request.headers.get("Content-Type"), true);
  PageReferences page = references_in_html(decoded_html(kind, request.body, encoding), url, encoding,
                                           is_rendered(request.headers));
  return {.packed = pack_references(page)};
}

ParseResult parse_markup(const Url& url, DocumentKind kind, const ParseRequest& request) {
  if (kind != DocumentKind::html && kind != DocumentKind::xhtml) return {};
  const Encoding encoding = choose_encoding(request.body, request.headers.get("Content-Type"), true);
  const std::string text = decoded_html(kind, request.body, encoding);
  MarkupRecorder recorder;
  Document document = parse_html(text, request.rules, &recorder);
  if (is_rendered(request.headers))
    lead_sections_through_route(document, url, scroll_parameter_of(document, url, request.body));
  const Url base = document.base ? url.resolve(*document.base, encoding).value_or(url) : url;
  PageMarkup markup{std::move(recorder).finish(base, encoding), std::move(document.text)};
  return {.packed = pack_markup(markup)};
}

ParseResult parse_entries(const Url& url, std::string_view body) {
  auto entries = parse_sitemap(url, body);
  if (!entries) return {.problem = Problem(reason::kUnreadable, "not a sitemap or a feed")};
  ParseResult parsed{.entries = std::move(*entries)};
  if (parsed.entries.size() > limits::kMaxSitemapEntries) {
    parsed.entries.pop_back();
    parsed.note = Problem(reason::kIncomplete,
                          "only its first " + counted(limits::kMaxSitemapEntries, "URL") + " count");
  }
  return parsed;
}

}  // namespace

ParseResult parse_body(ParseRequest request, const PageCoder& coder) {
  const Url url = Url::parse(request.url).value();
  const bool is_page = request.kind == UrlKind::page;
  DocumentKind kind = DocumentKind::plain_text;
  if (is_page) {
    const auto identified = identify_document(url, request.headers, request.body);
    if (!identified) return {.problem = unsupported_type(request.headers)};
    kind = *identified;
  }

  DecodedBody decoded =
      decode_body(std::move(request.body), request.headers.get("Content-Encoding"), request.max_size);
  request.body = std::move(decoded.bytes);
  if (request.body.size() > request.max_size) {
    return {.problem = Problem(reason::kTooLarge, "over " + format_size(request.max_size))};
  }
  if (!decoded.is_whole && request.body.empty())
    return {.problem = Problem(reason::kUnreadable, "damaged compression")};

  try {
    if (request.wants_references) return parse_references(url, kind, request);
    if (request.wants_markup) return parse_markup(url, kind, request);
    ParseResult parsed =
        is_page ? parse_document(url, kind, request, coder) : parse_entries(url, request.body);
    if (!decoded.is_whole) parsed.note = Problem(reason::kIncomplete, "damaged compression");
    return parsed;
  } catch (const Error& error) {
    return {.problem = Problem(reason::kUnreadable, error.what())};
  }
}

}  // namespace ragno
