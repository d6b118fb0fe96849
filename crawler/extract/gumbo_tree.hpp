#pragma once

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

  /// `html` is UTF-8 without a byte-order mark, and must outlive the tree.
  explicit GumboTree(std::string_view html);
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
