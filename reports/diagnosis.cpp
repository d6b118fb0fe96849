#include "reports/diagnosis.hpp"

#include <algorithm>
#include <array>

#include "base/units.hpp"
#include "schema/reasons.hpp"
#include "schema/tally.hpp"
#include "schema/transaction.hpp"
#include "schema/url_state.hpp"

namespace ragno {
namespace {

/// A reason for which a fetched page is no result. `condition` is on the tables `url`, `visit` and
/// `merged_url`.
struct Cause {
  std::string_view condition;
  std::string_view what;
  std::string_view advice;
};

constexpr auto kCauses = std::to_array<Cause>({
    {"state = 'ok' AND noindex", "marked noindex", "If the site is yours, pass --ignore noindex"},
    {"state = 'ok' AND url.reason = 'JavaScript shell'", "empty until JavaScript runs",
     "They need Chromium, and as root --render auto. `ragno report skipped` says what the rendered ones "
     "lacked"},
    {"state = 'ok' AND url.reason = 'no text'", "PDFs without text",
     "Scans need OCR, as by ocrmypdf. Chinese, Japanese and Korean PDFs need the package poppler-data"},
    {"state = 'ok' AND merged_url.reason = 'canonical'", "merged into other pages by their canonical tags",
     "`ragno report duplicates` lists them. Mend the tags if the pages are no copies"},
    {"state = 'ok' AND merged_url.reason = 'identical'", "identical to other pages",
     "`ragno report duplicates` lists them. If one page, such as a login form, stands for all, see "
     "--cookies"},
    {"state = 'failed' AND url.reason = 'disguised error page'",
     "the same as what the site shows for a page that does not exist", "Check that they open in a browser"},
    {"state = 'failed' AND url.reason = 'not rendered'", "more than the browser could render",
     "`ragno report broken` says why"},
    {"state = 'failed' AND url.reason IN ('HTTP 401', 'HTTP 403')", "refused by the site",
     "It may need --auth, --cookies or another --user-agent"},
    {"state = 'skipped' AND url.reason = 'robots.txt'", "forbidden by robots.txt",
     "If the site is yours, pass --ignore robots-txt"},
});

void diagnose_pages(Database& db, std::vector<std::string>& notes) {
  std::string sql = "SELECT cause, count(*), min(text) FROM (SELECT text, CASE";
  for (std::size_t i = 0; i < kCauses.size(); ++i)
    sql += fmt::format(" WHEN {} THEN {}", kCauses[i].condition, i);
  sql += R"( WHEN state = 'ok' THEN -1 END AS cause
            FROM url LEFT JOIN visit ON visit.url = url.id LEFT JOIN merged_url ON merged_url.url = url.id
            WHERE NOT kind AND url.id NOT IN folder_alias)
            WHERE cause NOTNULL GROUP BY cause ORDER BY 2 DESC)";
  std::vector<std::tuple<int, std::size_t, std::string>> counts;
  std::size_t all = 0;
  std::size_t searchable = 0;
  for (auto row : db.rows<int, std::size_t, std::string>(sql)) {
    all += std::get<1>(row);
    searchable += std::get<0>(row) < 0 ? std::get<1>(row) : 0;
    counts.push_back(std::move(row));
  }
  if (2 * searchable >= all) return;
  for (const auto& [cause, pages, example] : counts) {
    if (cause < 0 || 10 * pages < all) continue;
    notes.push_back(fmt::format("only {} of {} can be searched: {} {} {}, such as {}. {}",
                                format_count(searchable), counted(all, "page"), format_count(pages),
                                pages == 1 ? "is" : "are", kCauses.at(cause).what, example,
                                kCauses.at(cause).advice));
  }
}

/// A crawl that nofollow has stopped has fetched few pages, and knows more of its site's own URLs.
void diagnose_nofollow(Database& db, std::vector<std::string>& notes) {
  const std::size_t pages = count_urls(db, state::kOk);
  if (!db.exists("SELECT 1 FROM tally WHERE reason = ? AND count >= ?", reason::kNofollow, pages)) return;
  const auto [unfollowed, example] =
      db.row<std::size_t, std::string>(
            R"(SELECT count(*), min(text) FROM host CROSS JOIN url ON text >= origin || '/' AND text < origin || '0'
         WHERE reason = ? AND NOT instr(text, '?'))",
            reason::kNofollow)
          .value();
  if (unfollowed >= std::max<std::size_t>(pages, 1))
    notes.push_back(
        fmt::format("{} of the site {} not followed because of nofollow, such as {}. If the site is yours, "
                    "pass --ignore nofollow",
                    counted(unfollowed, "URL"), unfollowed == 1 ? "was" : "were", example));
}

void diagnose_seeds(Database& db, std::vector<std::string>& notes) {
  constexpr int kMaxSeedsNamed = 3;
  for (const auto [seed, end, url_state, why] :
       db.rows<std::string_view, std::string_view, std::string_view, std::string_view>(
           R"(WITH RECURSIVE way (seed, id, hops) AS (
                SELECT url, url, 0 FROM seed
                UNION ALL SELECT seed, redirect, hops + 1 FROM way JOIN visit ON visit.url = way.id WHERE redirect NOTNULL AND hops < 20)
              SELECT start.text, url.text, url.state, url.reason FROM way JOIN url USING (id) JOIN url AS start ON start.id = seed
              WHERE url.state = 'failed' OR (url.state = 'ok' AND (url.reason = ? OR (hops > 0 AND
                    (url.text LIKE '%login%' OR url.text LIKE '%signin%' OR url.text LIKE '%sign_in%')))) LIMIT ?)",
           reason::kSoft404, kMaxSeedsNamed)) {
    if (url_state == state::kFailed) {
      notes.push_back(fmt::format("the seed {} failed: {}. Check that it opens in a browser", seed, why));
    } else if (why == reason::kSoft404) {
      notes.push_back(
          fmt::format("the seed {} looks like an error page. Check that it opens in a browser", seed));
    } else {
      notes.push_back(fmt::format(
          "the seed {} leads to a login page, {}. Pass a session with --cookies or --header", seed, end));
    }
  }
}

}  // namespace

std::vector<std::string> diagnose_unsearchable(Database& db) {
  const Snapshot snapshot(db);
  std::vector<std::string> notes;
  diagnose_seeds(db, notes);
  diagnose_pages(db, notes);
  diagnose_nofollow(db, notes);
  return notes;
}

}  // namespace ragno
