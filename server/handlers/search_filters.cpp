// The links and menus that narrow or reorder a search.

#include "api/json.hpp"
#include "indexer/similarity/topics.hpp"
#include "reports/status.hpp"
#include "search/rank/retriever.hpp"
#include "server/handlers/search_view.hpp"
#include "server/translation.hpp"

namespace ragno {
namespace {

using Choices = std::vector<std::pair<std::string, std::string>>;

/// Adds a menu of `choices`, which are values with their labels. A menu that offers no real choice is
/// omitted.
void add_menu(Json& menus, const RequestContext& context, std::string_view name, Choices choices) {
  const std::string_view chosen = context.request.query[name];
  if (choices.size() < 3 && chosen.empty()) return;
  if (!chosen.empty() && chosen != "best" &&
      std::ranges::count(choices, chosen, &Choices::value_type::first) == 0)
    choices.emplace_back(chosen, chosen);
  const auto describe = [&](const auto& choice) {
    return Json{{"value", choice.first}, {"text", choice.second}, {"is_chosen", choice.first == chosen}};
  };
  menus.push_back({{"name", name},
                   {"label", translation_for(context.request).text(name)},
                   {"choices", json_array(choices, describe)}});
}

std::string facet_label(const Translation& words, std::string_view name, const std::string& value) {
  if (name == "lang") return words.name_of_language(value);
  if (name == "type") return words.text("type_" + value, value);
  // A folder's value starts with the folders that all pages share, which tell the visitor nothing.
  const auto levels = split(value, "/");
  return levels.empty() ? value : percent_decoded(levels.back());
}

}  // namespace

http::Fields search_fields(const RequestContext& context) {
  http::Fields kept;
  for (const char* name : {"q", "site", "lang", "type", "folder", "topic", "order", "match", "prefix",
                           "verbatim", "limit", "profile", "ui"})
    kept.list.emplace_back(name, context.request.query[name]);
  return kept;
}

std::string search_address(const http::Fields& fields) { return "/?" + fields.as_form(); }

Json facets_view(const RequestContext& context, const SearchAnswer& answer) {
  const Translation& words = translation_for(context.request);
  const http::Fields fields = search_fields(context);
  Json groups = Json::array();
  for (const std::string_view name : {"folder", "type", "lang"}) {
    const std::string chosen(fields[name]);
    Json values = Json::array();
    const auto add = [&](const std::string& value, std::size_t count) {
      // The link of a chosen value takes the filter off again.
      values.push_back({{"text", facet_label(words, name, value)},
                        {"count", (answer.total_is_exact ? "" : "≈") + words.number(count)},
                        {"is_chosen", value == chosen},
                        {"href", search_address(fields.with(name, value == chosen ? "" : value))}});
    };
    if (!chosen.empty()) add(chosen, answer.total);
    for (const Facet& facet : answer.facets) {
      if (chosen.empty() && facet.name == name && !facet.value.empty() && facet.count < answer.total)
        add(facet.value, facet.count);
    }
    if (!values.empty())
      groups.push_back({{"name", name}, {"label", words.text(name)}, {"values", std::move(values)}});
  }
  return groups;
}

Json menus_view(const RequestContext& context) {
  const Translation& words = translation_for(context.request);
  Choices orders;
  for (std::size_t i = 0; i < kOrderNames.size(); ++i) {
    const auto order = static_cast<Order>(i);
    if (!context.service.offers(order)) continue;
    orders.emplace_back(i == 0 ? "" : kOrderNames[i],
                        words.text(fmt::format("order_{}", kOrderNames[i]), retriever_for(order).label()));
  }
  Choices topics{{"", words.text("all_topics")}};
  Choices sites{{"", words.text("all_sites")}};
  if (context.service.is_local()) {
    Database& db = context.service.db();
    for (const Topic& topic : stored_topics(db)) topics.emplace_back(std::to_string(topic.id), topic.label);
    for (const std::string& site : indexed_sites(db, 200)) sites.emplace_back(site, site);
  }
  Json menus = Json::array();
  add_menu(menus, context, "order", std::move(orders));
  add_menu(menus, context, "topic", std::move(topics));
  add_menu(menus, context, "site", std::move(sites));
  return menus;
}

}  // namespace ragno
