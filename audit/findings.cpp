#include "audit/findings.hpp"

#include <algorithm>
#include <utility>

#include "base/strings.hpp"
#include "crawler/policy/scope.hpp"

namespace ragno {

Findings::Findings(Database& db, std::vector<std::string> set_aside)
    : db_(db), set_aside_(std::move(set_aside)) {
  db.execute(R"(DROP TABLE IF EXISTS temp.fault;
                CREATE TEMP TABLE fault (kind, url, severity, problem, is_external, is_set_aside, page, pagerank, anchor, UNIQUE (kind, url, page)))");
}

std::string checked_set_aside_rule(const std::string& rule) {
  constexpr std::string_view kChecks =
      "link external fragment image script style media font frame redirect mixed-content title description "
      "canonical hreflang sitemap orphan depth lost-rank";
  const auto [first, rest] = cut(trim(rule), ' ');
  const bool is_a_name = !rest.empty() && first.find_first_of("/*.:") == kNotFound;
  if (is_a_name && std::ranges::count(split(kChecks), first) == 0)
    throw InputError("'{}' is none of the checks: {}", first, kChecks);
  return rule;
}

bool Findings::is_set_aside(std::string_view check, const std::string& url) const {
  return std::ranges::any_of(set_aside_, [&](std::string_view rule) {
    const auto [first, rest] = cut(trim(rule), ' ');
    const std::string pattern(first == check && !rest.empty() ? trim(rest) : trim(rule));
    const auto parsed = Url::parse(url);
    return parsed ? matches_any(*parsed, std::vector{pattern}) : matches_wildcards(url, pattern);
  });
}

void Findings::add(const Fault& fault, const FaultSource& source, std::string_view anchor) {
  db_.run(R"(INSERT INTO fault VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)
             ON CONFLICT DO UPDATE SET severity = excluded.severity, problem = excluded.problem, anchor = excluded.anchor WHERE excluded.severity < severity)",
          fault.check, fault.url, fault.severity, fault.problem, fault.is_external,
          is_set_aside(fault.check, fault.url), source.url, source.pagerank, anchor);
}

void Findings::store(bool has_checked_external) {
  const bool is_first = !db_.get_meta<std::size_t>("audits");
  db_.execute(R"(DROP TABLE IF EXISTS temp.last_finding;
                 CREATE TEMP TABLE last_finding AS SELECT * FROM finding WHERE state != 'mended';
                 DELETE FROM finding_source; DELETE FROM finding)");
  for (const auto [id, check, url] :
       db_.rows<std::int64_t, std::string_view, std::string>("SELECT id, kind, url FROM last_finding")) {
    if (is_set_aside(check, url)) db_.run("DELETE FROM last_finding WHERE id = ?", id);
  }
  db_.run(R"(INSERT INTO finding (kind, url, severity, problem, pagerank, is_external, state)
             SELECT kind, url, min(severity), problem, total(pagerank), is_external,
                    iif(? OR (kind, url) IN (SELECT kind, url FROM last_finding), 'known', 'new')
             FROM fault WHERE NOT is_set_aside GROUP BY kind, url ORDER BY 3, round(total(pagerank), 9) DESC, url, kind)",
          is_first);
  db_.run(
      R"(INSERT INTO finding_source SELECT id, fault.pagerank, page, anchor FROM finding JOIN fault USING (kind, url) WHERE page != url OR anchor != '')");
  db_.run(R"(INSERT INTO finding (kind, url, severity, problem, pagerank, is_external, state)
             SELECT kind, url, severity, problem, pagerank, is_external, 'mended' FROM last_finding AS last
             WHERE (? OR NOT is_external) AND NOT EXISTS (SELECT 1 FROM fault WHERE (kind, url) = (last.kind, last.url)) ORDER BY id)",
          has_checked_external);
  db_.set_meta("audit_set_aside",
               db_.count("SELECT count(*) FROM (SELECT 1 FROM fault WHERE is_set_aside GROUP BY kind, url)"));
  db_.set_meta("audit_finished_at", now());
  db_.increment_meta("audits");
}

}  // namespace ragno
