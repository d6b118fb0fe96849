#include "ranker/graph/names.hpp"

#include <algorithm>

#include "base/strings.hpp"

namespace ragno {

std::optional<std::uint32_t> Names::as_number(std::string_view name) {
  if (name.empty() || !is_digit(name.front()) || (name.front() == '0' && name.size() > 1))
    return std::nullopt;
  const auto number = to_number<std::uint32_t>(name);
  return number && *number < kNumberLimit ? number : std::nullopt;
}

void Names::add_text(std::string_view name) { text_ends_.push_back(texts_.append(name).size()); }

std::string_view Names::text(std::size_t index) const {
  const std::size_t start = index == 0 ? 0 : text_ends_[index - 1];
  return std::string_view(texts_).substr(start, text_ends_[index] - start);
}

std::string Names::operator[](Node node) const {
  return node < numbers_.size() ? std::to_string(numbers_[node]) : std::string(text(node - numbers_.size()));
}

std::optional<Node> Names::find(std::string_view name) const {
  if (const auto number = as_number(name)) {
    const auto found = std::ranges::lower_bound(numbers_, *number);
    if (found == numbers_.end() || *found != *number) return std::nullopt;
    return static_cast<Node>(found - numbers_.begin());
  }
  const auto text_ending_at = [this](const std::size_t& end) { return text(&end - text_ends_.data()); };
  const auto found = std::ranges::lower_bound(text_ends_, name, {}, text_ending_at);
  if (found == text_ends_.end() || text_ending_at(*found) != name) return std::nullopt;
  return static_cast<Node>(numbers_.size() + (found - text_ends_.begin()));
}

}  // namespace ragno
