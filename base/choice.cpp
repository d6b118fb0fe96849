#include "base/choice.hpp"

#include <algorithm>

#include <fmt/ranges.h>

#include "base/error.hpp"
#include "base/strings.hpp"

namespace ragno {

std::size_t index_of_choice(std::string_view given, std::span<const std::string_view> names) {
  const auto found = std::ranges::find(names, to_lower(trim(given)));
  if (found == names.end()) throw InputError("'{}' is not one of {}", given, fmt::join(names, ", "));
  return found - names.begin();
}

}  // namespace ragno
