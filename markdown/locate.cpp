#include "markdown/locate.hpp"

#include <vector>

#include "base/url_normalisation.hpp"
#include "crawler/limits.hpp"
#include "schema/partition.hpp"

namespace ragno {
namespace {

/// One way to split a URL into a page and an anchor.
struct PageAndAnchor {
  Url page;
  std::string anchor;
};

/// Within a route, an anchor is a second fragment or the value of the last parameter.
void add_candidates(const Url& url, std::vector<PageAndAnchor>& candidates) {
  const std::string_view fragment = url.fragment().substr(url.fragment().empty() ? 0 : 1);
  if (url.has_route()) {
    const auto [route, anchor] = cut(fragment, '#');
    candidates.push_back({routed_url(url), std::string(anchor)});
    if (const std::size_t last = route.find_last_of("?&"); last != kNotFound) {
      const auto [name, value] = cut(route.substr(last + 1), '=');
      candidates.push_back({routed_url(url, name), std::string(value)});
    }
  }
  candidates.push_back({normalised_url(url), std::string(fragment)});
}

PageLocation stored_page_at(Database& db, UrlId id, const std::string& anchor) {
  id = db.value<UrlId>("SELECT node FROM merged_url WHERE url = ?", id).value_or(id);
  // Until the crawl is indexed, nothing is merged.
  for (int hops = 0; hops < limits::kMaxRedirects; ++hops) {
    const auto target = db.value<UrlId>("SELECT redirect FROM visit WHERE url = ? AND redirect NOTNULL", id);
    if (!target) break;
    id = *target;
  }
  auto [url, state, reason, has_content, is_noindex] =
      db.row<std::string, std::string, std::string, bool, bool>(
            R"(SELECT text, state, reason, state = 'ok' AND content NOTNULL, coalesce(noindex, 0)
               FROM url LEFT JOIN visit ON visit.url = id WHERE id = ?)",
            id)
          .value();
  if (!has_content)
    throw PageNotStored("the crawl holds no content for {}: {}{}", url, state,
                        reason.empty() ? "" : " (" + reason + ")");
  return {id, std::move(url), percent_decoded(anchor), is_noindex};
}

}  // namespace

PageLocation locate_page(Database& db, std::string_view typed) {
  std::vector<PageAndAnchor> candidates;
  add_candidates(Url::from_user(typed), candidates);
  const std::string wanted = candidates.back().page.text();
  if (!contains(typed, "://")) add_candidates(Url::from_user("http://" + std::string(typed)), candidates);
  for (const auto& [page, anchor] : candidates) {
    if (const auto id =
            db.value<UrlId>("SELECT id FROM url WHERE text = ? AND kind = 0 AND NOT is_foreign", page.text()))
      return stored_page_at(db, *id, anchor);
  }
  partition_of(db)->require_own(wanted);
  throw PageNotStored("the crawl has never seen {}. A search shows the URLs that it has", wanted);
}

}  // namespace ragno
