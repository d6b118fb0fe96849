#include "api/json.hpp"
#include "search/profile/profile.hpp"
#include "server/handlers/searching.hpp"
#include "server/html.hpp"
#include "server/translation.hpp"

namespace ragno {
namespace {

void require_profiles(const RequestContext& context) {
  if (!context.options.profiles) throw http::HttpError(404, "profiles are off on this server");
}

/// Accepts only the crawl's own pages, so that the server is not an open redirect.
Url crawled_page(const RequestContext& context, std::string_view typed) {
  const auto url = Url::parse(typed);
  if (!url || !context.service.db().exists("SELECT 1 FROM pages WHERE url = ? AND state = 'ok'", url->text()))
    throw http::HttpError(404, "that is no page of this crawl");
  return *url;
}

}  // namespace

http::Response profile_page(const RequestContext& context) {
  require_profiles(context);
  const std::string name = profile_of(context);
  const std::string title = translation_for(context.request).text("your_profile");
  if (name.empty()) return translated_page(context, "profile.html", title, Json::object());
  auto record = Profile(context.service.db(), name).record();
  record.queries.resize(std::min<std::size_t>(record.queries.size(), 100));
  record.choices.resize(std::min<std::size_t>(record.choices.size(), 100));
  return translated_page(
      context, "profile.html", title,
      {{"has_profile", true},
       {"bookmarks",
        json_array(record.bookmarks,
                   [](const Bookmark& it) {
                     return Json{{"url", it.url}, {"title", it.title}, {"shown_url", readable_url(it.url)}};
                   })},
       {"choices", json_array(record.choices,
                              [](const auto& it) {
                                return Json{{"url", it.url}, {"shown_url", readable_url(it.url)}};
                              })},
       {"queries", json_array(record.queries, [](const auto& it) {
          return Json{{"query", it.query}, {"href", "/?" + http::Fields().with("q", it.query).as_form()}};
        })}});
}

http::Response profile_action(const RequestContext& context) {
  require_profiles(context);
  const auto form = http::Fields::of_form(context.request.body);
  const std::string name = profile_of(context);
  http::Response response = http::redirect_to("/profile");
  const auto set_cookie = [&](std::string_view secret) {
    response.headers.list.emplace_back("Set-Cookie", context.access.cookie(kProfileCookie, secret, 365));
  };
  if (name.empty()) {
    if (form["action"] == "start") set_cookie(new_secret());
    return response;
  }
  Profile profile(context.service.db(), name);
  if (form.has("bookmark")) profile.add_bookmarks({{crawled_page(context, form["bookmark"]).text(), ""}});
  if (form.has("unbookmark")) profile.remove_bookmark(Url::from_user(form["unbookmark"]));
  if (form["action"] == "erase") {
    profile.erase();
    set_cookie("");
  }
  return response;
}

http::Response follow_result(const RequestContext& context) {
  require_profiles(context);
  const Url url = crawled_page(context, context.request.query["url"]);
  update_profile(context, [&](Profile& profile) { profile.log_choice(url, context.request.query["q"]); });
  // The link's own fragment has the route and the section, and one in the redirect would replace it.
  return http::redirect_to(std::string(cut(url.text(), '#').first));
}

}  // namespace ragno
