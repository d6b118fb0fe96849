// The search page, whole or as the fragment that its script swaps in while the visitor types.

#include "api/json.hpp"
#include "indexer/similarity/topics.hpp"
#include "server/handlers/search_view.hpp"
#include "server/handlers/searching.hpp"
#include "server/html.hpp"
#include "server/translation.hpp"

namespace ragno {
namespace {

constexpr std::size_t kMoreSections = 2;
constexpr std::size_t kCompletions = 5;
constexpr std::size_t kTopicsOnHome = 12;
constexpr std::array kFilterNames{"site", "lang", "type", "folder", "topic"};

bool asks_for_results(const http::Fields& query) {
  return !trim(query["q"]).empty() ||
         std::ranges::any_of(kFilterNames, [&](const char* name) { return !query[name].empty(); });
}

std::string address_of_query(const RequestContext& context, std::string_view query) {
  return search_address(search_fields(context).with("q", query).with("prefix", "").with("verbatim", ""));
}

/// Returns the parameters that the next search keeps, and that no menu holds.
Json hidden_fields(const RequestContext& context) {
  Json fields = Json::array();
  for (const char* name : {"lang", "type", "folder", "match", "limit", "profile"}) {
    if (const std::string_view value = context.request.query[name]; !value.empty())
      fields.push_back({{"name", name}, {"value", value}});
  }
  return fields;
}

/// Returns the sentences that say how the query was read, or what else to try.
Json hints_view(const RequestContext& context, const SearchOptions& options, const SearchAnswer& answer) {
  const Translation& words = translation_for(context.request);
  const std::string_view query = context.request.query["q"];
  http::Fields fields = search_fields(context);
  Json hints = Json::array();
  const auto add = [&](std::string_view message, std::string_view text, std::string_view href) {
    Json hint = words.around_placeholder(message);
    hint.update({{"text", text}, {"href", href}});
    hints.push_back(std::move(hint));
  };
  if (answer.searched_for) {
    add("searched_for", *answer.searched_for, "");
    add("search_instead", query, search_address(fields.with("verbatim", "1").with("prefix", "")));
  } else if (answer.did_you_mean) {
    add("did_you_mean", *answer.did_you_mean, address_of_query(context, *answer.did_you_mean));
  }
  if (answer.total > 0) return hints;
  if (options.match == Match::all && contains(trim(query), ' '))
    add("try", words.text("any_word"), search_address(fields.with("match", "any")));
  if (!options.filters.empty()) {
    for (const char* name : kFilterNames) fields = fields.with(name, "");
    add("try", words.text("without_filters"), search_address(fields));
  }
  return hints;
}

Json completions_view(const RequestContext& context, const SearchOptions& options) {
  const std::string_view typed = context.request.query["q"];
  if (!options.is_prefix || trim(typed).empty()) return Json::array();
  auto completions = context.service.suggest({std::string(typed), kCompletions, options.profile});
  std::erase_if(completions, [&](const std::string& it) { return equals_ignoring_case(it, trim(typed)); });
  return json_array(completions, [&](const std::string& it) {
    return Json{{"text", it}, {"href", address_of_query(context, it)}};
  });
}

Json pager_view(const RequestContext& context, const SearchOptions& options, std::size_t total) {
  const auto at_offset = [&](std::size_t offset) {
    // Going back to the first page is no new search, so the query log must not count it.
    const http::Fields fields = search_fields(context);
    return search_address(offset == 0 ? fields.with("log", "0")
                                      : fields.with("offset", std::to_string(offset)));
  };
  const bool has_more = options.end() < total && options.end() <= context.options.service.max_offset;
  if (!has_more && options.offset == 0) return false;
  return {
      {"position", translation_for(context.request).counted("page", (options.offset / options.limit) + 1)},
      {"previous",
       options.offset > 0 ? at_offset(options.offset - std::min(options.offset, options.limit)) : ""},
      {"next", has_more ? at_offset(options.end()) : ""}};
}

Json results_view(const RequestContext& context) {
  const http::Fields& query = context.request.query;
  const Translation& words = translation_for(context.request);
  SearchOptions options = search_options_of(context);
  if (query["match"].empty()) options.match = Match::automatic;
  options.explain = options.facets = true;
  options.more_sections = kMoreSections;
  const SearchAnswer answer = answer_search(context, options);
  const auto describe_related = [&](const Related& term) {
    return Json{{"term", term.text},
                {"is_broader", term.relation == Relation::broader},
                {"href", address_of_query(context, term.text)}};
  };
  const auto describe_result = [&](const SearchResult& it) { return result_view(context, it, options); };
  const Json completions = completions_view(context, options);
  return {{"shows_results", true},
          {"q", query["q"]},
          {"hidden_fields", hidden_fields(context)},
          {"is_prefix", options.is_prefix},
          {"is_verbatim", options.is_verbatim},
          {"has_completions", !completions.empty()},
          {"completions", completions},
          {"facets", facets_view(context, answer)},
          {"menus", menus_view(context)},
          {"uses_menus", !query["order"].empty() || !query["topic"].empty() || !query["site"].empty()},
          {"is_empty", answer.total == 0},
          {"total", answer.total == 0
                        ? words.text("no_results")
                        : words.counted(answer.total_is_exact ? "results" : "about_results", answer.total)},
          {"is_crawling", answer.is_crawling},
          {"is_partial", answer.is_partial && !answer.is_crawling},
          {"warnings", answer.is_crawling ? Json::array() : Json(answer.warnings)},
          {"causes", answer.causes},
          {"hints", hints_view(context, options, answer)},
          {"has_related", !answer.related.empty()},
          {"related", json_array(answer.related, describe_related)},
          {"first", options.offset + 1},
          {"has_profile", !options.profile.empty()},
          {"results", json_array(answer.results, describe_result)},
          {"pager", pager_view(context, options, answer.total)}};
}

Json welcome_view(const RequestContext& context) {
  const Translation& words = translation_for(context.request);
  Json view{{"hidden_fields", hidden_fields(context)}, {"welcome", words.text("search")}};
  if (!context.service.is_local()) return view;
  Database& db = context.service.db();
  auto topics = stored_topics(db);
  topics.resize(std::min(topics.size(), kTopicsOnHome));
  view["welcome"] = words.counted("search_pages", text_statistics(db).pages);
  view["is_crawling"] = context.service.is_first_crawl_running();
  view["has_topics"] = !topics.empty();
  view["topics"] = json_array(topics, [&](const Topic& topic) {
    return Json{{"href", search_address(search_fields(context).with("topic", std::to_string(topic.id)))},
                {"label", topic.label},
                {"count", words.number(topic.pages)}};
  });
  return view;
}

http::Response search_response(const RequestContext& context, std::string_view template_name) {
  const http::Fields& query = context.request.query;
  Json view = asks_for_results(query) ? results_view(context) : welcome_view(context);
  view["counts_searches"] = context.query_log != nullptr || !profile_of(context).empty();
  view["languages"] = json_array(translations(), [&](const Translation& it) {
    return Json{{"code", it.code()},
                {"name", it.text("language_name")},
                {"href", search_address(search_fields(context).with("ui", it.code()))},
                {"is_current", &it == &translation_for(context.request)}};
  });
  return translated_page(context, template_name, trim(query["q"]), std::move(view));
}

}  // namespace

http::Response search_page(const RequestContext& context) {
  const bool has_pages = context.service.has_index() && text_statistics(context.service.db()).pages > 0;
  if (!has_pages && context.service.is_local()) {
    const bool is_crawling = context.service.is_first_crawl_running();
    http::Response response = html_page(context, "begin.html", "", {{"is_crawling", is_crawling}});
    if (is_crawling) response.headers.list.emplace_back("Refresh", "2");
    return response;
  }
  return search_response(context, "search.html");
}

http::Response search_fragment(const RequestContext& context) {
  return search_response(context, "answer.html");
}

}  // namespace ragno
