#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string_view>

#include <gumbo.h>

namespace ragno {

class Abridgement;

/// A page's DOM tree, parsed by Gumbo. It is allocated in one arena for the whole process, which makes Gumbo
/// 1.5 times as fast, so only one tree may exist at a time. Gumbo may abort or run for minutes, and a page
/// that outgrows the arena ends the process with `kOutOfMemoryStatus`. Untrusted pages must therefore be
/// parsed in a worker process.
class GumboTree {
 public:
  static constexpr int kOutOfMemoryStatus = 3;

  /// Whether Gumbo parses an `Abridgement` or the whole page. The tree is the same; `whole` is the baseline
  /// for tests and benchmarks.
  enum class Input : std::uint8_t { abridged, whole };

  /// `html` must be valid UTF-8 without a byte-order mark, and must outlive the tree. The tree's source
  /// positions and original texts must not be read.
  explicit GumboTree(std::string_view html, Input input = Input::abridged);
  GumboTree(const GumboTree&) = delete;
  GumboTree& operator=(const GumboTree&) = delete;
  ~GumboTree();

  const GumboNode& root() const { return *output_->root; }

 private:
  std::unique_ptr<const Abridgement> abridgement_;  // The names of unknown tags are views into its text.
  GumboOutput* output_;
};

inline std::span<GumboNode* const> children_of(const GumboElement& element) {
  return {reinterpret_cast<GumboNode* const*>(element.children.data), element.children.length};
}

inline std::span<GumboAttribute* const> attributes_of(const GumboElement& element) {
  return {reinterpret_cast<GumboAttribute* const*>(element.attributes.data), element.attributes.length};
}

std::optional<std::string_view> attribute_of(const GumboElement& element, std::string_view name);

/// Returns the element's name. That of a custom element keeps the case that it was written in.
std::string_view tag_name_of(const GumboElement& element);

/// Whether a list of words, separated by spaces or commas, has one of `words` in any case.
bool has_word(std::optional<std::string_view> list, std::initializer_list<std::string_view> words);
bool has_class_or_id(const GumboElement& element, std::initializer_list<std::string_view> names);

class TagSet {
 public:
  constexpr TagSet(std::initializer_list<GumboTag> tags) {
    for (const GumboTag tag : tags) members_[tag] = true;
  }
  constexpr bool contains(GumboTag tag) const { return members_[tag]; }

 private:
  std::array<bool, GUMBO_TAG_LAST> members_{};
};

}  // namespace ragno
