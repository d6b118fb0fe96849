#include "reports/top_pages.hpp"

#include <algorithm>
#include <limits>

namespace ragno {
namespace {

std::int64_t as_limit(std::size_t most) {
  return static_cast<std::int64_t>(std::min<std::size_t>(most, std::numeric_limits<std::int64_t>::max()));
}

}  // namespace

std::vector<RankedPage> top_pages(Database& db, const RankRun& run, std::size_t most, double least_score) {
  std::vector<RankedPage> pages;
  for (auto row : db.rows<std::size_t, std::string, std::string, double>(
           R"(SELECT position, text, title, value FROM score INDEXED BY score_by_position
              JOIN node ON node.id = score.node JOIN url ON url.id = node.id JOIN content ON content.id = node.content
              WHERE run = ? ORDER BY position LIMIT ?)",
           run.id, as_limit(most))) {
    if (std::get<3>(row) < least_score) break;
    pages.push_back(std::make_from_tuple<RankedPage>(std::move(row)));
  }
  return pages;
}

std::vector<std::string> top_of_topic(Database& db, int topic, std::size_t most) {
  return db.list<std::string>(
      R"(SELECT text FROM indexed_page JOIN url ON id = node LEFT JOIN current_pagerank USING (node)
                                 WHERE topic = ? ORDER BY position NULLS LAST, text LIMIT ?)",
      topic, as_limit(most));
}

std::vector<Move> top_movers(Database& db, const RankRun& before, const RankRun& after, std::size_t most) {
  constexpr double kUnproven = 1e-7;
  const double noise = before.error_bound.value_or(kUnproven) + after.error_bound.value_or(kUnproven);
  std::vector<Move> moves;
  for (auto [url, old_position, old_score, new_position, new_score] :
       db.rows<std::string, std::size_t, double, std::size_t, double>(
           R"(SELECT text, old.position, old.value, new.position, new.value
              FROM (SELECT DISTINCT node FROM score WHERE run IN (?1, ?2)) AS page JOIN url ON id = page.node
              LEFT JOIN score AS old ON old.run = ?1 AND old.node = id LEFT JOIN score AS new ON new.run = ?2 AND new.node = id
              WHERE abs(coalesce(new.value, 0) - coalesce(old.value, 0)) > ?3
              ORDER BY abs(coalesce(new.value, 0) - coalesce(old.value, 0)) DESC, text LIMIT ?4)",
           before.id, after.id, noise, as_limit(most))) {
    const auto place = [](std::size_t position, double score) {
      return position == 0 ? std::nullopt : std::optional(Move::Place{position, score});
    };
    moves.push_back({std::move(url), place(old_position, old_score), place(new_position, new_score)});
  }
  return moves;
}

}  // namespace ragno
