#include "reports/spam.hpp"

#include <set>

#include "ranker/stored_ranks.hpp"

namespace ragno {

std::vector<std::pair<UrlId, std::string>> find_spam(Database& db) {
  std::vector<std::pair<UrlId, std::string>> found;
  std::set<UrlId> listed;
  const auto add = [&](std::string_view sql, const auto&... values) {
    for (auto [page, reason] : db.rows<UrlId, std::string>(sql, values...)) {
      if (listed.insert(page).second) found.emplace_back(page, std::move(reason));
    }
  };
  add("SELECT node, spam FROM indexed_page JOIN url ON id = node WHERE spam NOTNULL ORDER BY text");
  add(R"(SELECT node, iif(node = target,
                          printf('link farm: lifted by %d pages, with spam mass %.2f', count(*) OVER (PARTITION BY target) - 1, spam_mass),
                          'link farm: it lifts ' || lifted.text)
         FROM farm_page JOIN url ON url.id = node JOIN url AS lifted ON lifted.id = target ORDER BY node != target, url.text)");

  // Any page far from the seeds has a high mass. Only one that also ranks well has gained from it.
  const auto runs = latest_runs(db, Measure::spam_mass, 1);
  if (runs.empty() || is_outdated(db, runs[0])) return found;
  add(R"(SELECT node, printf('not demoted, but spam mass %.2f with %.1f times the average rank', mass.value, rank.value * ?2)
         FROM score AS mass JOIN current_pagerank AS rank USING (node)
         WHERE run = ?1 AND mass.value >= 0.5 AND rank.value * ?2 >= 2 ORDER BY mass.value * rank.value DESC)",
      runs[0].id, runs[0].nodes);
  return found;
}

}  // namespace ragno
