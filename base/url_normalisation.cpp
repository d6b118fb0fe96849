#include "base/url_normalisation.hpp"

#include "base/strings.hpp"

namespace ragno {
namespace {

/// The session parameters of web frameworks always match. Generic names, which may also identify an article,
/// match only if the value looks random.
bool is_session_id(std::string_view parameter) {
  const auto [raw_name, value] = cut(parameter, '=');
  const std::string name = to_lower(raw_name);
  if (is_one_of(name, {"phpsessid", "jsessionid", "cfid", "cftoken", "oscsid", "zenid"}) ||
      name.starts_with("aspsessionid")) {
    return true;
  }
  // A shorter value is just as likely to be the id of a record.
  const bool looks_random =
      value.size() >= 26 && std::ranges::all_of(value, is_alnum) && std::ranges::any_of(value, is_digit);
  return looks_random && is_one_of(name, {"sid", "sess", "sessid", "session", "sessionid", "session_id"});
}

/// Appends the parameters in `list` that are not session ids, with `first` before the first and `next`
/// between them. Returns whether there was a session id.
bool append_without_session(std::string& out, std::string_view list, char first, char next) {
  bool found = false;
  for (const std::string_view parameter : split(list, std::string_view(&next, 1))) {
    if (is_session_id(parameter)) {
      found = true;
    } else {
      out.append(1, std::exchange(first, next)).append(parameter);
    }
  }
  return found;
}

}  // namespace

Url normalised_url(Url url) {
  if (!contains(url.path_and_query(), '=') && !contains(url.path(), "/(S(")) return std::move(url).bare();
  const auto [path, path_parameters] = cut(url.path(), ';');
  std::string new_path(path);
  if (!append_without_session(new_path, path_parameters, ';', ';')) new_path = url.path();
  if (const std::size_t start = new_path.find("/(S("); start != kNotFound) {  // ASP.NET without cookies.
    if (const std::size_t end = new_path.find("))/", start); end != kNotFound)
      new_path.erase(start, end + 2 - start);
  }
  std::string query;
  if (!append_without_session(query, cut(url.query(), '?').second, '?', '&')) query = url.query();
  return Url::parse(url.origin() + new_path + query).value();
}

Url routed_url(const Url& url, std::string_view scroll_parameter) {
  Url document = normalised_url(url);
  if (!url.has_route()) return document;
  const auto [path, query] = cut(cut(url.fragment().substr(1), '#').first, '?');
  std::string route(path);
  for (const std::string_view parameter : split(query, "&")) {
    if (scroll_parameter.empty() || cut(parameter, '=').first != scroll_parameter)
      route.append(route.size() == path.size() ? "?" : "&").append(parameter);
  }
  return is_one_of(route, {"/", "!", "!/"}) ? document : Url::parse(document.text() + '#' + route).value();
}

std::vector<PageAndAnchor> pages_meant_by(std::string_view typed) {
  std::vector<Url> urls{Url::from_user(typed)};
  if (!contains(typed, "://")) urls.push_back(Url::from_user("http://" + std::string(typed)));
  std::vector<PageAndAnchor> pages;
  for (const Url& url : urls) {
    const std::string_view fragment = url.fragment().substr(url.fragment().empty() ? 0 : 1);
    // Within a route, an anchor is a second fragment or the value of the last parameter.
    if (url.has_route()) {
      const auto [route, anchor] = cut(fragment, '#');
      pages.push_back({routed_url(url), std::string(anchor)});
      if (const std::size_t last = route.find_last_of("?&"); last != kNotFound) {
        const auto [name, value] = cut(route.substr(last + 1), '=');
        pages.push_back({routed_url(url, name), std::string(value)});
      }
    }
    pages.push_back({normalised_url(url), std::string(fragment)});
  }
  return pages;
}

}  // namespace ragno
