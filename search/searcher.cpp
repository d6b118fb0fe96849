#include "search/searcher.hpp"

#include <iterator>

#include "indexer/index.hpp"
#include "indexer/text/text_index.hpp"
#include "indexer/vectors/vector_store.hpp"
#include "ranker/store/rank_runs.hpp"
#include "schema/partition.hpp"
#include "schema/transaction.hpp"
#include "search/profile/profile.hpp"
#include "search/query/spelling.hpp"
#include "search/rank/facets.hpp"
#include "search/rank/folding.hpp"
#include "search/rank/retriever.hpp"
#include "search/snippet/sections.hpp"
#include "search/suggest/completion.hpp"

namespace ragno {
namespace {

std::vector<std::string> duplicates_of(Database& db, const Candidate& candidate) {
  constexpr std::size_t kMax = SearchResult::kMaxDuplicates;
  std::vector<std::string> urls;
  if (const UrlId group = candidate.page->duplicate_group; group != UrlId()) {
    urls = db.list<std::string>(
        "SELECT text FROM indexed_page JOIN url ON id = node WHERE duplicate_group = ? AND node != ? LIMIT ?",
        group, candidate.node, kMax);
  }
  for (auto [url] : db.rows<std::string>(R"(SELECT text FROM merged_url JOIN url ON id = merged_url.url
                                            WHERE node = ? AND merged_url.reason != 'redirect' LIMIT ?)",
                                         candidate.node, kMax - urls.size())) {
    urls.push_back(std::move(url));
  }
  std::ranges::sort(urls);
  return urls;
}

SearchResult describe(IndexReader& index, const Candidate& candidate) {
  auto [url, title, language, topic] =
      index.db()
          .row<std::string, std::string, std::string, std::size_t>(
              R"(SELECT text, title, page.language, topic FROM indexed_page AS page JOIN url ON url.id = node
                 JOIN content ON content.id = page.content WHERE node = ?)",
              candidate.node)
          .value();
  SearchResult result{std::move(url), std::move(title), std::move(language), {}, candidate.score};
  if (candidate.page->position != PageInfo::kUnranked) result.pagerank = candidate.page->pagerank;
  if (topic > 0 && topic <= index.topics().size()) result.topic = index.topics()[topic - 1];
  result.duplicates = duplicates_of(index.db(), candidate);
  return result;
}

}  // namespace

Searcher::Searcher(Database& db, std::vector<std::string> thesaurus_files)
    : db_(db), thesaurus_files_(std::move(thesaurus_files)) {
  require_index(db);
  register_text_index(db);
}

IndexReader& Searcher::current_index(const GlobalTermStats* global_stats) {
  if (!index_ || !index_->is_current() || !index_->uses_statistics(global_stats))
    index_.emplace(db_, thesaurus_files_, global_stats);
  if (global_stats != nullptr) index_->set_global_counts(global_stats->counts);
  return *index_;
}

SearchAnswer Searcher::search(std::string_view text, const SearchOptions& options) {
  const Retriever& retriever = retriever_for(options.order);
  const Snapshot snapshot(db_);
  if (retriever.needs().ranks && current_run(db_) == RunId()) {
    throw NotReady("the pages are not ranked yet", "{} has no ranks yet. Run {}", db_.path(),
                   partition_of(db_)->advised_command("`ragno rank`"));
  }
  if (retriever.needs().embeddings && !vectors_version(db_))
    throw NotReady("the pages are not embedded", "{} has no embeddings. Run `ragno index --semantic`",
                   db_.path());
  const auto personal_ranks =
      options.profile.empty() ? std::vector<float>() : Profile(db_, options.profile).ranks();
  IndexReader& index = current_index(options.global_stats);
  index.set_time_limit(options.time_limit);
  const Interpretation interpretation = interpret_query(text, options, index.dictionary(), index.thesaurus());
  if (interpretation.query.empty()) return {.match = options.match};
  index.check_time();
  const Plan plan = index.plan(interpretation.query);
  const Search search{index, interpretation, plan, options, personal_ranks, text, dense_};
  Candidates candidates = retriever.retrieve(search);
  fold_and_sort(candidates, options.end());
  const std::size_t end = std::min(options.end(), candidates.list.size());
  const auto shown = std::span(candidates.list).first(end).subspan(std::min(options.offset, end));

  SearchAnswer answer{candidates.total, candidates.is_exact, options.match, interpretation.corrected};
  if (options.facets) answer.facets = count_facets(candidates, index);
  SectionFinder sections(search);
  for (const Candidate& candidate : shown) {
    index.check_time();
    SearchResult& result = answer.results.emplace_back(describe(index, candidate));
    if (!options.snippets) continue;
    const auto places = candidates.places.find(candidate.node);
    sections.describe(texts_.of(candidate.node),
                      places == candidates.places.end() ? nullptr : &places->second, result);
  }
  if (options.explain) {
    Explanations parts = retriever.explain(search, shown);
    for (std::size_t i = 0; i < parts.size(); ++i) {
      std::vector<ScorePart>& explanation = answer.results[i].explanation;
      if (shown[i].is_scored_by_words) explanation = std::move(parts[i]);
      std::ranges::move(candidates.added_parts[shown[i].node], std::back_inserter(explanation));
    }
  }
  if (!candidates.model_failure.empty()) {
    answer.warnings.emplace_back("Only words were searched, since the model for meaning is not available");
    answer.causes.push_back(candidates.model_failure);
  }
  if (text_index_is_partial(db_)) {
    answer.is_partial = true;
    answer.warnings.emplace_back("The index is being built, so some pages may be missing");
  }
  if (options.suggestions) {
    const Query typed = interpretation.is_forgiving
                            ? Query::parse(interpretation.corrected.value_or(std::string(text)))
                            : interpretation.query;
    // What a forgiving search has left alone is taken as meant, unless it found nothing.
    const bool may_be_misspelt = !options.is_prefix && !interpretation.corrected &&
                                 (!interpretation.is_forgiving || answer.total == 0);
    if (may_be_misspelt) answer.did_you_mean = correct_spelling(text, typed, index.dictionary());
    answer.related = related_terms(typed, index);
  }
  return answer;
}

std::vector<std::string> Searcher::related_pages(std::string_view url, std::size_t count) {
  const Snapshot snapshot(db_);
  const auto node = db_.value<UrlId>("SELECT id FROM url WHERE text = ? AND kind = 0", url);
  return node && vectors_version(db_) ? dense_.related_to(current_index(nullptr), *node, count)
                                      : std::vector<std::string>();
}

std::vector<std::string> Searcher::complete(std::string_view typed, const CompletionOptions& options) {
  const auto& [limit, profile, time_limit] = options;
  Query::check_length(typed);
  const Snapshot snapshot(db_);
  // Any statistics will do, and a shard's server must not drop the coordinator's at each key press.
  IndexReader& index = index_ && index_->is_current() ? *index_ : current_index(nullptr);
  index.set_time_limit(time_limit);
  auto found = profile.empty() ? std::vector<std::string>() : Profile(db_, profile).completions(typed, limit);
  for (std::string& query : completions_of(typed, index, limit)) {
    if (found.size() < limit && std::ranges::count(found, query) == 0) found.push_back(std::move(query));
  }
  return found;
}

}  // namespace ragno
