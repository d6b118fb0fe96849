#include "server/handlers/searching.hpp"

#include "schema/transaction.hpp"
#include "search/rank/retriever.hpp"

namespace ragno {
namespace {

/// Returns what the parameter `log` says, if it is given.
std::optional<bool> asks_to_be_logged(const http::Request& request) {
  if (request.query["log"].empty()) return std::nullopt;
  return is_on(request.query["log"]);
}

/// Whether a search has filters, another order or no spelling correction, and so probably repeats the last
/// one.
bool is_refinement(const SearchOptions& options) {
  return !options.filters.empty() || options.order != Order::best || options.is_verbatim;
}

}  // namespace

std::string profile_of(const RequestContext& context) {
  if (!context.options.profiles) return {};
  const std::string_view named = context.request.query["profile"];
  if (!named.empty() && context.access.is_owner(context.request)) return std::string(named);
  const std::string_view secret = context.request.cookie(kProfileCookie);
  return secret.size() == 32 && std::ranges::all_of(secret, is_alnum) ? "web-" + std::string(secret)
                                                                      : std::string();
}

void update_profile(const RequestContext& context, const std::function<void(Profile&)>& update) {
  const std::string name = profile_of(context);
  if (name.empty()) return;
  try {
    Profile profile(context.service.db(), name);
    update(profile);
  } catch (const WriteTimeout&) {
    return;
  }
}

bool may_write(const RequestContext& context) {
  const auto* order = std::ranges::find(kOrderNames, to_lower(trim(context.request.query["order"])));
  return (order != kOrderNames.end() &&
          retriever_for(static_cast<Order>(order - kOrderNames.begin())).needs().lsi_space) ||
         (context.request.path != "/api/suggest" && !profile_of(context).empty());
}

SearchOptions search_options_of(const RequestContext& context) {
  SearchOptions options{.profile = profile_of(context)};
  for (const SearchParameter& parameter : search_parameters()) {
    if (const std::string_view given = context.request.query[parameter.name]; !given.empty())
      set_search_parameter(options, parameter.name, given);
  }
  return options;
}

SearchAnswer answer_search(const RequestContext& context, const SearchOptions& options) {
  const std::string_view query = context.request.query["q"];
  const bool is_owner = context.access.is_owner(context.request);
  const std::optional<bool> is_asked = asks_to_be_logged(context.request);
  const bool is_finished_query = !trim(query).empty() && context.request.method == "GET" &&
                                 is_asked.value_or(!options.is_prefix && options.offset == 0);
  SearchAnswer answer = context.service.search({.query = std::string(query),
                                                .options = options,
                                                .may_build = is_owner,
                                                .logs_query = is_finished_query});
  if (context.query_log != nullptr && is_finished_query && is_asked.value_or(!is_refinement(options)))
    context.query_log->record(query, answer.total);
  if (!is_owner) answer.causes.clear();
  return answer;
}

}  // namespace ragno
