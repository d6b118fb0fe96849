#include "search/searcher.hpp"

#include <cstring>

#include "base/compression.hpp"
#include "base/error.hpp"
#include "indexer/index.hpp"
#include "schema/ids.hpp"
#include "schema/transaction.hpp"
#include "search/scoring.hpp"

namespace ragno {
namespace {

struct Candidate {
  UrlId node;
  ContentId content;
  double score;
  std::optional<double> pagerank;
  std::int64_t position;  ///< By PageRank. It settles ties, since ids differ from crawl to crawl.
};

std::vector<Candidate> score_matches(Database& db, const Query& query, const TextStatistics& statistics,
                                     const SearchOptions& options) {
  std::vector<std::size_t> pages_with;
  for (const std::string& phrase : query.phrases()) {
    pages_with.push_back(db.count("SELECT count(*) FROM text_index(?)", phrase_expression(phrase)));
  }
  const TextScorer scorer(statistics, pages_with);
  const auto nodes = db.recall<double>("nodes").value_or(1);

  std::vector<Candidate> candidates;
  std::vector<PerField<std::uint32_t>> counts(pages_with.size());
  for (
      const auto [node, content, blob, title, headings, body, anchors, pagerank, position] :
      db.rows<UrlId, ContentId, std::string_view, double, double, double, double, std::optional<double>,
              std::int64_t>(
          R"(SELECT page.node, page.content, phrase_counts(text_index), title_length, headings_length, body_length,
                     anchors_length, rank.value, coalesce(rank.position, 1e15 + page.node)
              FROM text_index(?) CROSS JOIN indexed_page AS page ON page.node = text_index.rowid
              LEFT JOIN current_pagerank AS rank ON rank.node = page.node)",
          query.expression(options.match))) {
    std::memcpy(counts.data(), blob.data(), std::min(blob.size(), counts.size() * sizeof counts[0]));
    double score = options.order == Order::pagerank ? pagerank.value_or(0)
                                                    : scorer.score(counts, {title, headings, body, anchors});
    if (options.order == Order::best) score += scorer.rank_bonus(pagerank.value_or(0) * nodes);
    candidates.push_back({node, content, score, pagerank, position});
  }
  return candidates;
}

SearchResult describe(Database& db, const Candidate& candidate) {
  auto [url, title, language] =
      db.row<std::string, std::string, std::string>(
            "SELECT text, title, language FROM url, content WHERE url.id = ? AND content.id = ?",
            candidate.node, candidate.content)
          .value();
  return {std::move(url),
          std::move(title),
          std::move(language),
          {},
          candidate.score,
          candidate.pagerank,
          db.list<std::string>("SELECT text FROM merged_url JOIN url ON id = merged_url.url WHERE node = ? "
                               "AND merged_url.reason != 'redirect' ORDER BY text",
                               candidate.node)};
}

}  // namespace

Searcher::Searcher(Database& db) : db_(db) {
  if (!has_index(db)) throw Error("{} has no index yet. Run `ragno index` and then `ragno rank`", db.path());
  register_text_index(db);
}

SearchAnswer Searcher::search(std::string_view text, const SearchOptions& options) {
  const Snapshot snapshot(db_);
  if (options.order == Order::pagerank && !db_.exists("SELECT 1 FROM current_pagerank")) {
    throw Error("{} has no ranks yet. Run `ragno rank`", db_.path());
  }
  const TextStatistics statistics = text_statistics(db_);
  Analyzer analyzer(statistics.languages);
  const Query query = Query::parse(text, analyzer);
  if (query.wanted.empty()) return {};

  std::vector<Candidate> candidates = score_matches(db_, query, statistics, options);
  const std::size_t first = std::min(options.offset, candidates.size());
  const std::size_t end = first + std::min(options.limit, candidates.size() - first);
  std::ranges::partial_sort(candidates, candidates.begin() + static_cast<std::ptrdiff_t>(end), {},
                            [](const Candidate& it) { return std::pair(-it.score, it.position); });

  SearchAnswer answer{candidates.size(), {}};
  StringMap<Analyzer> by_language;
  for (const Candidate& candidate : std::span(candidates).subspan(first, end - first)) {
    SearchResult& result = answer.results.emplace_back(describe(db_, candidate));
    if (!options.snippets) continue;
    const auto stored =
        db_.value<std::string>("SELECT zstd FROM content_text WHERE content = ?", candidate.content);
    result.snippet =
        make_snippet(decompress(stored.value_or("")), query.phrases(),
                     by_language.try_emplace(result.language, std::vector{result.language}).first->second);
  }
  return answer;
}

}  // namespace ragno
