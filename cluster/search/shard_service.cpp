#include "cluster/search/shard_service.hpp"

#include "api/requests.hpp"
#include "base/units.hpp"
#include "cluster/search/protocol.hpp"
#include "ranker/store/rank_runs.hpp"
#include "schema/packed.hpp"
#include "schema/shard.hpp"
#include "schema/transaction.hpp"
#include "search/rank/retriever.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMaxLookupLimit = 1000;
constexpr std::size_t kMaxLanguages = 500;
constexpr std::size_t kMaxFilters = 5;

ShardCounts count(Database& db, const std::vector<Lookup>& lookups, Duration time_limit) {
  const Instant deadline = SteadyClock::now() + time_limit;
  const auto shard = Shard::stored_in(db);
  ShardCounts counts{shard ? shard->text() : "", static_cast<std::int64_t>(current_run(db)),
                     TextTotals::of(db)};
  for (const Lookup& lookup : lookups) {
    if (lookup.limit > kMaxLookupLimit)
      throw InputError("a lookup has a limit of {} answers", kMaxLookupLimit);
    if (SteadyClock::now() > deadline)
      throw SearchTimeout("the lookups took longer than the limit of {}", format_duration(time_limit));
    counts.counts.push_back(look_up(db, lookup));
  }
  return counts;
}

/// Throws InputError for a query that no coordinator would send. The terms are quoted in an FTS5 expression,
/// where only a quotation mark or a null byte could end them early.
void validate_query(const ShardQuery& query) {
  const TextStatistics& statistics = query.collection.statistics;
  bool is_valid = static_cast<std::size_t>(query.order) < kOrderNames.size() &&
                  !retriever_for(query.order).needs().one_database && query.match <= Match::automatic &&
                  query.more_sections <= kMaxMoreSections && query.results <= kMaxShardPosition &&
                  query.filters.size() <= kMaxFilters && statistics.languages.size() <= kMaxLanguages &&
                  std::ranges::all_of(statistics.mean_length, [](float length) { return length >= 1; });
  for (const auto& [kind, text] : query.filters) is_valid = is_valid && Query{kind}.is_filter();
  for (const auto& [lookup, counts] : query.collection.counts) {
    for (const auto& [term, pages] : counts)
      is_valid = is_valid && !contains(term, '"') && !contains(term, '\0');
  }
  if (!is_valid) throw InputError("this is not a search that a coordinator would ask for");
}

ResultSketch sketch_of(Database& db, RunId run, const std::string& url) {
  ResultSketch sketch;
  for (const auto [node, title, signature] : db.rows<UrlId, std::int64_t, std::string_view>(
           "SELECT node, title, signature FROM url JOIN page_sketch ON node = id WHERE text = ? AND "
           "kind = 0",
           url)) {
    sketch = {static_cast<std::uint32_t>(
                  rank_entry_of(db, run, node).value_or(RankEntry{PageInfo::kUnranked}).position),
              title};
    if (!signature.empty()) unpack_into(signature, sketch.signature.emplace());
  }
  return sketch;
}

ShardAnswer search(Database& db, Searcher& searcher, const ShardQuery& query, Duration time_limit) {
  validate_query(query);
  SearchOptions options{.limit = query.results,
                        .order = query.order,
                        .match = query.match,
                        .is_prefix = query.is_prefix,
                        .is_verbatim = query.is_verbatim,
                        .facets = query.facets,
                        .more_sections = query.more_sections,
                        .explain = query.explain,
                        .exhaustive = query.exhaustive,
                        .snippets = query.snippets,
                        .suggestions = query.suggestions,
                        .time_limit = time_limit,
                        .global_stats = &query.collection};
  for (const auto& [kind, text] : query.filters) options.filters.push_back({kind, text});
  ShardAnswer reply{searcher.search(query.text, options)};
  const RunId run = current_run(db);
  for (const SearchResult& result : reply.answer.results)
    reply.likenesses.push_back(sketch_of(db, run, result.url));
  return reply;
}

Json answer(Database& db, Searcher& searcher, const Json& request, Duration time_limit) {
  if (request.at("protocol") != kShardProtocol && request.at("protocol") != 1)
    throw InputError("the coordinator runs another version of Ragno");
  const Snapshot snapshot(db);
  if (request.contains("count")) return count(db, request["count"].get<std::vector<Lookup>>(), time_limit);
  if (request.contains("search")) {
    Json query = ShardQuery();  // Protocol 1 lacks the later keys.
    query.update(request["search"]);
    return search(db, searcher, query.get<ShardQuery>(), time_limit);
  }
  return searcher.complete(
      request.at("complete").get<std::string>(),
      {.limit = std::min(request.at("most").get<std::size_t>(), kMaxLookupLimit), .time_limit = time_limit});
}

}  // namespace

std::string answer_coordinator(Database& db, Searcher& searcher, std::string_view body, Duration time_limit) {
  try {
    return compact(answer(db, searcher, parse_shallow(body, kMaxShardJsonDepth), time_limit));
  } catch (const Json::exception&) {
    throw InputError(
        "this address is for `ragno search --shards` and `ragno serve --shards`. Use /api/search");
  }
}

}  // namespace ragno
