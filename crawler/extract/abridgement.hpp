#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ragno {

/// A shortened copy of a page, in which each run of plain text and each list of plain attributes is replaced
/// by a placeholder: one private-use character. Gumbo passes every character through its whole state machine,
/// so it parses the copy faster, and the tree gives the same text and links. Only text that
/// has no special meaning in any state of the HTML tokenizer is replaced. A list's placeholder becomes the
/// name of an attribute, and is restored as `name="value"` pairs with a space between them.
class Abridgement {
 public:
  /// `html` must be valid UTF-8, and must outlive this object.
  explicit Abridgement(std::string_view html);

  std::string_view html() const { return originals_.empty() ? original_html_ : abridged_html_; }

  /// Returns whether a text or an attribute's name from the tree contains placeholders.
  bool has_placeholders(std::string_view text) const;
  void append_restored(std::string& out, std::string_view text) const;

 private:
  class Writer;

  std::string_view original_html_;
  std::string abridged_html_;
  std::vector<std::string_view> originals_;
};

}  // namespace ragno
