#pragma once

// Heavy: for source files only.

#include <optional>

#include <nlohmann/json.hpp>

#include "api/json_fwd.hpp"

template <class T>
struct nlohmann::adl_serializer<std::optional<T>> {
  static void to_json(ragno::Json& json, const std::optional<T>& value) {
    json = value ? ragno::Json(*value) : ragno::Json();
  }
};

namespace ragno {

/// An array with `describe(item)` for each item.
Json json_array(const auto& items, auto describe) {
  Json array = Json::array();
  for (const auto& item : items) array.push_back(describe(item));
  return array;
}

}  // namespace ragno
