#include "api/documents.hpp"
#include "api/json.hpp"
#include "server/handlers/parameters.hpp"
#include "server/handlers/searching.hpp"

namespace ragno {
namespace {

using http::HttpError;

std::string_view required_query(const RequestContext& context) {
  if (!context.request.query.has("q")) throw HttpError(400, "give a query, as in ?q=hash+table");
  return context.request.query["q"];
}

/// Returns the seeds from `url` in the query string, a form or a JSON object, and from `urls` in a JSON
/// object.
std::vector<Url> seeds_in(const http::Request& request) {
  std::vector<Url> seeds;
  const std::string_view body = trim(request.body);
  const bool is_json = body.starts_with('{');
  for (const auto& fields : {request.query, http::Fields::of_form(is_json ? "" : body)}) {
    for (const auto& [name, value] : fields.list) {
      if (name != "url") throw HttpError(400, R"(expected {{"url": "..."}}, or no body to carry on)");
      seeds.push_back(Url::from_user(value));
    }
  }
  if (!is_json) return seeds;
  const Json object = parse_shallow(body, 2);
  if (!object.is_object()) throw HttpError(400, "the body is not valid JSON");
  for (const auto& [key, value] : object.items()) {
    for (const Json& url : value.is_array() ? value : Json::array({value})) {
      if (!is_one_of(key, {"url", "urls"}) || !url.is_string())
        throw HttpError(400, R"(expected {{"url": "..."}} or {{"urls": ["..."]}})");
      seeds.push_back(Url::from_user(url.get<std::string>()));
    }
  }
  return seeds;
}

}  // namespace

http::Response json_response(const Json& document, int status) {
  return {status, "application/json", compact(document)};
}

http::Response api_search(const RequestContext& context) {
  const std::string_view query = required_query(context);
  return json_response(json_of(query, answer_search(context, search_options_of(context))));
}

http::Response api_suggest(const RequestContext& context) {
  const std::string_view typed = required_query(context);
  const std::size_t limit = number_in(context.request.query, "limit", 8, 1, 20);
  const auto completions = context.service.suggest({std::string(typed), limit, profile_of(context)});
  if (context.request.query["format"] != "opensearch")
    return json_response({{"query", typed}, {"suggestions", completions}});
  http::Response response = json_response(Json::array({typed, completions}));
  response.type = "application/x-suggestions+json";
  return response;
}

// A browser hides from a script why its request failed, so the widget asks here.
http::Response api_origin(const RequestContext& context) {
  return json_response({{"allowed", context.access.may_search_from_script(context.request)}});
}

http::Response api_shard(const RequestContext& context) {
  Searcher& searcher = context.service.searcher();
  return {200, "application/json",
          context.options.answer_coordinator(context.service.db(), searcher, context.request.body,
                                             context.options.search_time())};
}

http::Response api_page(const RequestContext& context) {
  return json_response(json_of(requested_page(context)));
}

http::Response api_top(const RequestContext& context) {
  const auto measure = static_cast<Measure>(choice_in(context.request.query, "measure", kMeasureNames));
  const std::size_t limit = number_in(context.request.query, "limit", 20, 1, 1000);
  const auto top = context.service.top({measure, limit});
  if (!top)
    throw HttpError(measure == Measure::pagerank ? 503 : 404, "no {} has been computed yet",
                    name_of(measure));
  return json_response(json_of(*top));
}

http::Response api_status(const RequestContext& context) {
  return json_response(
      json_of(context.service.has_crawl() ? context.service.status() : Status{context.options.service.db}));
}

http::Response api_crawl(const RequestContext& context) {
  const auto seeds = seeds_in(context.request);
  if (seeds.empty() && !(context.service.has_crawl() && context.service.db().exists("SELECT 1 FROM seed")))
    throw HttpError(400, R"(the crawl has no seed yet. Send {{"url": "..."}})");
  require_started(context.jobs.crawl(seeds));
  return json_response({{"started", Json::array({"crawl", "index", "rank"})}}, 202);
}

http::Response api_rank(const RequestContext& context) {
  context.service.searcher();  // Throws if there is nothing to rank.
  require_started(context.jobs.rank());
  return json_response({{"started", Json::array({"rank"})}}, 202);
}

}  // namespace ragno
