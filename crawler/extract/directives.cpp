#include "crawler/extract/directives.hpp"

#include <utility>

#include "base/strings.hpp"
#include "crawler/limits.hpp"
#include "crawler/policy/robots.hpp"

namespace ragno {

void RobotsDirectives::add(std::string_view list) {
  const std::string lower = to_lower(list);
  bool addresses_us = true;
  for (std::string_view item : split(lower, ",;")) {
    const auto [name, rest] = cut(trim(item), ':');
    // Some directives take a value, and a date's time of day has colons too.
    if (contains(item, ':') && !name.starts_with("max-") && name != "unavailable_after" &&
        !contains(trim(name), ' ')) {
      addresses_us = is_one_of(trim(name), {kRobotsToken, "robots", "*"});
      item = rest;
    }
    bool is_value = false;  // As "none" is in "max-image-preview: none".
    for (const std::string_view word : split(item)) {
      if (std::exchange(is_value, word.ends_with(':'))) continue;
      noindex = noindex || (addresses_us && is_one_of(word, {"noindex", "none"}));
      nofollow = nofollow || (addresses_us && is_one_of(word, {"nofollow", "none"}));
    }
  }
}

// HTML §4.2.5.3, "shared declarative refresh steps".
std::optional<std::string_view> refresh_target(std::string_view content) {
  content = trim(content);
  const auto seconds = to_number<double>(take_while(content, [](char c) { return is_digit(c) || c == '.'; }));
  if (!seconds || *seconds >= limits::kMaxRefreshSeconds + 1) return std::nullopt;
  if (content.empty() || !(is_space(content.front()) || contains(";,", content.front()))) return std::nullopt;
  content = trim_left(trim_left(trim_left(content), ";,"));
  if (starts_with_ignoring_case(content, "url") && trim_left(content.substr(3)).starts_with('=')) {
    content = trim_left(cut(content, '=').second);
  }
  if (content.starts_with('\'') || content.starts_with('"'))
    content = cut(content.substr(1), content.front()).first;
  return content.empty() ? std::nullopt : std::optional(content);
}

std::optional<std::string_view> canonical_in(const Headers& headers) {
  for (const std::string_view value : headers.all("Link")) {
    for (const std::string_view link : split(value, "<")) {
      const auto [target, parameters] = cut(link, '>');
      for (const std::string_view parameter : split(parameters, ";,")) {
        const auto [name, relations] = cut(parameter, '=');
        if (equals_ignoring_case(trim(name), "rel") &&
            find_ignoring_case(relations, "canonical") != kNotFound) {
          return target;
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace ragno
