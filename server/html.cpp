#include "server/html.hpp"

#include <cmath>

#include <kainjow/mustache.hpp>

#include "api/json.hpp"
#include "base/embedded_file.hpp"
#include "base/utf8.hpp"
#include "server/asset_files.hpp"
#include "server/translation.hpp"

namespace ragno {

std::span<const EmbeddedFile> template_files();

namespace {

namespace mustache = kainjow::mustache;

mustache::data data_of(const Json& json) {
  if (json.is_object()) {
    mustache::data object;
    for (const auto& [key, value] : json.items()) object.set(key, data_of(value));
    return object;
  }
  if (json.is_array()) {
    mustache::data list(mustache::data::type::list);
    for (const Json& item : json) list.push_back(data_of(item));
    return list;
  }
  if (json.is_number()) return json.dump();
  if (!json.is_string()) return json.is_boolean() && json.get<bool>();
  const auto& text = json.get_ref<const std::string&>();
  if (text.empty()) return false;  // A Mustache section can then test for it.
  return part_of_line(text);
}

/// Returns a template's source with its partials inlined, so that none is parsed again for each request.
std::string source_of(std::string_view name) {
  const auto file = std::ranges::find(template_files(), name, &EmbeddedFile::name);
  if (file == template_files().end()) throw Error("there is no template {}", name);
  std::string source;
  std::string_view rest = file->text;
  for (std::size_t at = rest.find("{{>"); at != kNotFound; at = rest.find("{{>")) {
    const std::size_t end = rest.find("}}", at);
    source.append(rest.substr(0, at)).append(source_of(trim(rest.substr(at + 3, end - at - 3))));
    rest.remove_prefix(end + 2);
  }
  return source.append(rest);
}

http::Response page_in(const Translation& words, const RequestContext& context, std::string_view name,
                       std::string_view title, Json view) {
  view["t"] = words.site_messages();
  view["page_language"] = words.code();
  view["assets_version"] = assets_version();
  view["page_title"] = title;
  view["site_name"] = context.options.name;
  view["shows_overview"] = context.access.is_owner(context.request) && context.service.is_local();
  view["offers_sign_in"] = !context.options.token.empty() && context.service.is_local();
  view["has_profiles"] = context.options.profiles;
  return {200, "text/html; charset=utf-8", render(name, view)};
}

}  // namespace

std::string render(std::string_view name, const Json& view) {
  thread_local StringMap<mustache::mustache> parsed;
  auto found = parsed.find(name);
  if (found == parsed.end()) found = parsed.emplace(name, source_of(name)).first;
  if (!found->second.is_valid())
    throw Error("the template {} is broken: {}", name, found->second.error_message());
  return found->second.render(data_of(view));
}

http::Response html_page(const RequestContext& context, std::string_view name, std::string_view title,
                         Json view) {
  return page_in(translations().front(), context, name, title, std::move(view));
}

http::Response translated_page(const RequestContext& context, std::string_view name, std::string_view title,
                               Json view) {
  const Translation& words = translation_for(context.request);
  if (context.request.query.has("ui")) view["ui"] = words.code();
  http::Response response = page_in(words, context, name, title, std::move(view));
  response.headers.list.emplace_back("Content-Language", words.code());
  response.headers.list.emplace_back("Vary", "Accept-Language");
  return response;
}

http::Response error_page(const RequestContext& context, int status, std::string_view why) {
  std::string sentence = std::string(why) + '.';
  if (is_alpha(sentence[0])) sentence[0] = static_cast<char>(sentence[0] & ~0x20);
  const std::string_view title = status == 401   ? "Sign in"
                                 : status == 404 ? "Not found"
                                                 : "That did not work";
  return html_page(context, "refusal.html", title,
                   {{"why", sentence},
                    {"asks_for_token", status == 401},
                    {"q", utf8_prefix(context.request.query["q"], 500)}});
}

std::string readable_url(std::string_view url) {
  url = without_scheme(url);
  const std::string decoded = percent_decoded(url);
  return is_valid_utf8(decoded) ? decoded : std::string(url);
}

std::string page_address(std::string_view url) {
  return "/page?" + http::Fields().with("url", url).as_form();
}

std::string readable_time(Timestamp time) {
  const std::string stamp = format_timestamp(time);
  return fmt::format("{} {} UTC", stamp.substr(0, 10), stamp.substr(11, 5));
}

std::string percent(double share) {
  const double size = std::abs(100 * share);
  const int decimals = size == 0 ? 0 : std::clamp(2 - static_cast<int>(std::floor(std::log10(size))), 0, 7);
  return fmt::format("{:.{}f}%", 100 * share, decimals);
}

}  // namespace ragno
