#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include <gumbo.h>

namespace ragno {

/// A parsed page. It lives in one arena for the process, which makes Gumbo half again as fast, so only one
/// may exist at a time. Gumbo may abort or run for minutes, and a page that outgrows the arena ends the
/// process with `kOutOfMemoryStatus`: untrusted pages belong in a worker process.
class GumboTree {
 public:
  static constexpr int kOutOfMemoryStatus = 3;

  /// What Gumbo is given. The tree is the same, and `whole` is there to test and time that against.
  enum class Input : std::uint8_t { abridged, whole };

  /// `html` is valid UTF-8 without a byte-order mark. The tree's source positions and original texts are
  /// not to be read.
  explicit GumboTree(std::string_view html, Input input = Input::abridged);
  GumboTree(const GumboTree&) = delete;
  GumboTree& operator=(const GumboTree&) = delete;
  ~GumboTree();

  const GumboNode& root() const { return *output_->root; }

 private:
  GumboOutput* output_;
};

inline std::span<GumboNode* const> children_of(const GumboElement& element) {
  return {reinterpret_cast<GumboNode* const*>(element.children.data), element.children.length};
}

inline std::span<GumboAttribute* const> attributes_of(const GumboElement& element) {
  return {reinterpret_cast<GumboAttribute* const*>(element.attributes.data), element.attributes.length};
}

std::optional<std::string_view> attribute_of(const GumboElement& element, std::string_view name);

}  // namespace ragno
