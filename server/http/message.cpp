#include "server/http/message.hpp"

#include "base/url.hpp"

namespace ragno::http {

Fields Fields::of_form(std::string_view encoded) {
  std::string spaced(encoded);
  std::ranges::replace(spaced, '+', ' ');
  Fields fields;
  for (const std::string_view field : split(spaced, "&")) {
    const auto [name, value] = cut(field, '=');
    fields.list.emplace_back(percent_decoded(name), percent_decoded(value));
  }
  return fields;
}

std::string Fields::as_form() const {
  std::string encoded;
  for (const auto& [name, value] : list) {
    if (value.empty()) continue;
    encoded.append(encoded.empty() ? "" : "&").append(name) += '=';
    append_percent_encoded(encoded, value, "\"#%&'+;<=>?\\^`{|}");
  }
  return encoded;
}

std::string_view Fields::operator[](std::string_view name) const {
  const auto found =
      std::ranges::find_if(list, [&](const auto& field) { return equals_ignoring_case(field.first, name); });
  return found == list.end() ? std::string_view() : found->second;
}

bool Fields::has(std::string_view name) const {
  return std::ranges::any_of(list,
                             [&](const auto& field) { return equals_ignoring_case(field.first, name); });
}

Fields Fields::with(std::string_view name, std::string_view value) const {
  Fields changed = *this;
  std::erase_if(changed.list, [&](const auto& field) { return field.first == name; });
  changed.list.emplace_back(name, value);
  return changed;
}

std::string_view Request::cookie(std::string_view name) const {
  for (const std::string_view pair : split(headers["Cookie"], "; ")) {
    if (cut(pair, '=').first == name) return cut(pair, '=').second;
  }
  return {};
}

Response redirect_to(std::string location) {
  return {303, "text/plain", "", {{{"Location", std::move(location)}}}};
}

}  // namespace ragno::http
