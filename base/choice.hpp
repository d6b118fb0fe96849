#pragma once

#include <cstddef>
#include <span>
#include <string_view>

namespace ragno {

/// Returns the place among `names` of the one that a user gave, in any case. Throws InputError, with all the
/// names, if it is none of them.
std::size_t index_of_choice(std::string_view given, std::span<const std::string_view> names);

/// `names` are those of the enumerators, in their order.
template <class Enum>
Enum parse_choice(std::string_view given, std::span<const std::string_view> names) {
  return static_cast<Enum>(index_of_choice(given, names));
}

}  // namespace ragno
