#include "cluster/search/coordinator.hpp"

#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/units.hpp"
#include "cluster/search/fan_out.hpp"
#include "cluster/search/merged_answer.hpp"
#include "cluster/search/protocol.hpp"
#include "schema/shard.hpp"
#include "search/rank/retriever.hpp"

namespace ragno {
namespace {

using namespace std::chrono_literals;

/// The result of one lookup can lead to another, as from a synonym to its parts.
constexpr int kMaxLookupRounds = 24;

bool uses(const Query& query, Query::Kind kind) {
  return query.kind == kind ||
         std::ranges::any_of(query.children, [kind](const Query& it) { return uses(it, kind); });
}

void require_shardable(const Query& query, const SearchOptions& options) {
  const auto refuse_if = [](bool is_requested, std::string_view feature) {
    if (is_requested) throw InputError("{} needs one database, and is not offered across shards", feature);
  };
  refuse_if(retriever_for(options.order).needs().one_database,
            fmt::format("the order {}", kOrderNames.at(static_cast<std::size_t>(options.order))));
  refuse_if(!options.profile.empty(), "a profile");
  refuse_if(uses(query, Query::Kind::topic), "a search by topic");
}

bool is_valid_answer(const ShardAnswer& reply) {
  const auto has_valid_marks = [](const Snippet& snippet) {
    std::size_t done = 0;
    for (const auto& [start, length] : snippet.marks) {
      if (start < done || start > snippet.text.size() || length > snippet.text.size() - start) return false;
      done = start + length;
    }
    return true;
  };
  const auto is_valid_result = [&](const SearchResult& result) {
    // A route is a fragment already, and a section's URL extends it, as in "#/guide?id=install".
    const std::string prefix = contains(result.url, '#') ? result.url : result.url + '#';
    const auto is_own = [&](const Section& it) {
      return it.url.starts_with(prefix) && has_valid_marks(it.snippet);
    };
    return Url::parse(result.url) && has_valid_marks(result.snippet) &&
           (!result.section || is_own(*result.section)) && std::ranges::all_of(result.more_sections, is_own);
  };
  const std::vector<SearchResult>& results = reply.answer.results;
  return reply.likenesses.size() == results.size() && reply.answer.total >= results.size() &&
         std::ranges::all_of(results, is_valid_result);
}

/// Sends the requests of one query to all shards. A shard that fails is not asked again.
class ScatterGather {
 public:
  ScatterGather(FanOut& fan_out, std::vector<Url> shards, std::optional<Duration> time_limit)
      : fan_out_(fan_out), shards_(std::move(shards)), timeout_(time_limit.value_or(10s) + 1s) {}

  template <class Reply>
  std::vector<Reply> ask(Json request, const std::function<bool(const Reply&)>& is_valid = {}) {
    request["protocol"] = kShardProtocol;
    std::vector<Url> routes;
    for (const Url& shard : shards_) routes.push_back(shard.resolve("api/shard").value());
    const auto replies = fan_out_.post_json(routes, compact(request), timeout_);
    std::vector<Reply> answers;
    for (auto reply = replies.begin(); Url & shard : std::exchange(shards_, {})) {
      const auto& [status, body] = *reply++;
      if (status == 413) throw InputError("the query has more words than can be sent to shards");
      try {
        const Json json = parse_shallow(body, kMaxShardJsonDepth);
        if (status != 200) throw Error("{}", json.at("error").get<std::string>());
        auto answer = json.get<Reply>();
        if (is_valid && !is_valid(answer)) throw Error("its answer makes no sense");
        answers.push_back(std::move(answer));
        shards_.push_back(std::move(shard));
      } catch (const Error& error) {
        drop(shard, error.what());
      } catch (const Json::exception&) {
        drop(shard,
             status == 0 ? body : fmt::format("it does not answer as `ragno serve` does (HTTP {})", status));
      }
    }
    if (answers.empty()) throw Unavailable("no shard answered. {}", fmt::join(causes_, "; "));
    return answers;
  }

  std::size_t live_shards() const { return shards_.size(); }
  const std::vector<std::string>& causes() const { return causes_; }

 private:
  void drop(const Url& shard, std::string_view cause) {
    causes_.push_back(fmt::format("{}: {}", shard.bare().text(), cause));
  }

  FanOut& fan_out_;
  std::vector<Url> shards_;
  Duration timeout_;
  std::vector<std::string> causes_;
};

class Coordinator final : public Engine {
 public:
  Coordinator(std::vector<Url> shards, std::vector<std::string> thesaurus_files)
      : shards_(std::move(shards)),
        thesaurus_files_(std::move(thesaurus_files)),
        thesaurus_(thesaurus_files_, {}) {}

  SearchAnswer search(std::string_view text, const SearchOptions& options) override {
    const Query query = with_filters(Query::parse(text), options.filters);
    require_shardable(query, options);
    if (query.empty()) return {.match = options.match};
    std::optional<std::string> corrected;
    ScatterGather scatter(fan_out_, shards_, options.time_limit);
    ShardQuery shard_query{std::string(text),
                           options.match,
                           {},
                           options.order,
                           std::min(options.end(), kMaxShardPosition),
                           options.explain,
                           options.exhaustive,
                           options.snippets,
                           options.suggestions,
                           gather_global_stats(text, options, scatter, corrected),
                           options.is_prefix,
                           options.is_verbatim,
                           options.facets,
                           options.more_sections};
    for (const Query& filter : options.filters) shard_query.filters.emplace_back(filter.kind, filter.text);

    SearchAnswer answer =
        merged_answer(scatter.ask<ShardAnswer>({{"search", shard_query}}, is_valid_answer), options);
    answer.match = options.match;
    answer.searched_for = std::move(corrected);
    if (std::min(options.end(), answer.total) > kMaxShardPosition)
      throw InputError("across shards, results have a limit of the first {}",
                       format_count(kMaxShardPosition));
    const std::size_t shard_count = std::max(shards_.size(), shards_in_crawl_);
    answer.is_partial = scatter.live_shards() < shard_count;
    answer.causes = scatter.causes();
    if (shards_.size() < shard_count)
      answer.causes.push_back(
          fmt::format("--shards names {} of the crawl's {} shards", shards_.size(), shard_count));
    if (answer.is_partial) {
      answer.total_is_exact = false;
      answer.warnings.push_back(
          fmt::format("Partial results: {} of {} shards answered", scatter.live_shards(), shard_count));
    }
    if (uses(query, Query::Kind::link))
      answer.warnings.emplace_back(
          "link: misses links that pass through a redirect or a duplicate on another shard");
    if (has_mixed_runs_)
      answer.warnings.emplace_back("The shards' ranks are not of one run, so the order may be off");
    return answer;
  }

  std::vector<std::string> complete(std::string_view typed, const CompletionOptions& options) override {
    Query::check_length(typed);
    require_shardable({}, {.profile = options.profile});
    ScatterGather scatter(fan_out_, shards_, options.time_limit);
    return reciprocal_rank_fusion(
        scatter.ask<std::vector<std::string>>({{"complete", typed}, {"most", options.limit}}), options.limit);
  }

 private:
  /// Gathers the global term statistics. It plans the query with the counts that it has, asks the shards for
  /// those that were missing, and repeats until none is.
  GlobalTermStats gather_global_stats(std::string_view text, const SearchOptions& options,
                                      ScatterGather& scatter, std::optional<std::string>& corrected) {
    std::map<Lookup, DocFreqs> counts;
    for (int round = 0; round < kMaxLookupRounds; ++round) {
      std::set<Lookup> missing;
      const auto look_up = [&](const Lookup& lookup) {
        if (const auto found = counts.find(lookup); found != counts.end()) return found->second;
        // A word that is only not counted yet looks misspelt, so a search of the vocabulary waits for all
        // before it.
        if (lookup.kind < Lookup::Kind::completion || missing.empty()) missing.insert(lookup);
        return DocFreqs();
      };
      Dictionary dictionary(look_up, statistics_);
      const Interpretation meaning = interpret_query(text, options, dictionary, thesaurus_);
      make_plan(meaning.query, dictionary, thesaurus_, statistics_.pages);
      for (const Interpretation::Name& name : meaning.names) std::ranges::for_each(name.lookups(), look_up);
      corrected = meaning.corrected;
      if (round > 0 && missing.empty()) break;

      const auto replies = scatter.ask<ShardCounts>({{"count", missing}}, [&](const ShardCounts& reply) {
        return reply.counts.size() == missing.size() &&
               (reply.shard.empty() || Shard::parse(reply.shard).count > 0);
      });
      update_cached_stats(replies);
      for (std::size_t i = 0; const Lookup& lookup : missing) {
        DocFreqs& sum = counts[lookup];
        for (const ShardCounts& reply : replies) sum = merge_counts(lookup, sum, reply.counts.at(i));
        if (lookup.is_top_list()) sum.resize(std::min(sum.size(), lookup.limit));
        ++i;
      }
    }
    return {statistics_, std::move(counts)};
  }

  void update_cached_stats(const std::vector<ShardCounts>& replies) {
    TextTotals totals;
    std::set<std::int64_t> runs;
    std::set<std::string> names;
    for (const ShardCounts& reply : replies) {
      totals += reply.totals;
      if (reply.shard.empty()) continue;
      if (!names.insert(reply.shard).second) throw Error("--shards leads to shard {} twice", reply.shard);
      runs.insert(reply.run);
      shards_in_crawl_ = Shard::parse(reply.shard).count;
    }
    has_mixed_runs_ = runs.size() > 1;
    const auto languages = std::exchange(statistics_, totals.statistics()).languages;
    if (languages != statistics_.languages) thesaurus_ = Thesaurus(thesaurus_files_, statistics_.languages);
  }

  std::vector<Url> shards_;
  std::vector<std::string> thesaurus_files_;
  FanOut fan_out_;
  // These are cached from the last reply, which saves the next query a round trip.
  TextStatistics statistics_;
  Thesaurus thesaurus_;
  std::size_t shards_in_crawl_ = 0;
  bool has_mixed_runs_ = false;
};

}  // namespace

std::vector<Url> parse_shard_list(std::string_view list) {
  std::vector<Url> shards;
  for (const std::string_view given : split(list, ", \n")) {
    const std::string text = (contains(given, "://") ? "" : "http://") + std::string(given);
    Url url = Url::from_user(text.ends_with('/') ? text : text + '/');
    if (std::ranges::count(shards, url) > 0) throw InputError("{} is named twice", url.bare().text());
    shards.push_back(std::move(url));
  }
  if (shards.empty())
    throw InputError("name the shards' servers, as in http://127.0.0.1:8081,http://127.0.0.1:8082");
  if (shards.size() > Shard::kMaxCount) throw InputError("there is a limit of {} shards", Shard::kMaxCount);
  return shards;
}

std::unique_ptr<Engine> make_coordinator(std::vector<Url> shards, std::vector<std::string> thesaurus_files) {
  return std::make_unique<Coordinator>(std::move(shards), std::move(thesaurus_files));
}

}  // namespace ragno
