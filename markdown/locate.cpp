#include "markdown/locate.hpp"

#include "base/url_normalisation.hpp"
#include "crawler/limits.hpp"
#include "schema/partition.hpp"

namespace ragno {
namespace {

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
  for (const auto& [page, anchor] : pages_meant_by(typed)) {
    if (const auto id =
            db.value<UrlId>("SELECT id FROM url WHERE text = ? AND kind = 0 AND NOT is_foreign", page.text()))
      return stored_page_at(db, *id, anchor);
  }
  const std::string wanted = normalised_url(Url::from_user(typed)).text();
  partition_of(db)->require_own(wanted);
  throw PageNotStored("the crawl has never seen {}. A search shows the URLs that it has", wanted);
}

}  // namespace ragno
