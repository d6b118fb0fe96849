#pragma once

// This header is slow to compile, so only source files include it.

#include <optional>

#include <nlohmann/json.hpp>

#include "api/json_fwd.hpp"
#include "base/error.hpp"

template <class T>
struct nlohmann::adl_serializer<std::optional<T>> {
  static void to_json(ragno::Json& json, const std::optional<T>& value) {
    json = value ? ragno::Json(*value) : ragno::Json();
  }
  static void from_json(const ragno::Json& json, std::optional<T>& value) {
    value = json.is_null() ? std::nullopt : std::optional(json.get<T>());
  }
};

namespace ragno {

/// Serialises a document on one line. Bytes that are not UTF-8 are replaced.
inline std::string compact(const Json& document) {
  return document.dump(-1, ' ', false, Json::error_handler_t::replace);
}

/// Parses untrusted JSON. Throws InputError if it is nested more deeply than `max_levels`. Returns a
/// discarded value if the text is not JSON.
inline Json parse_shallow(std::string_view text, int max_levels) {
  return Json::parse(
      text,
      [max_levels](int depth, Json::parse_event_t /*event*/, Json& /*parsed*/) {
        if (depth > max_levels)
          throw InputError("the body is nested more deeply than the limit of {} levels", max_levels);
        return true;
      },
      false);
}

/// Returns an array with `describe(item)` for each item.
Json json_array(const auto& items, auto describe) {
  Json array = Json::array();
  for (const auto& item : items) array.push_back(describe(item));
  return array;
}

}  // namespace ragno
