#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ragno {

/// A page in which each stretch of plain text, and each plain attribute value, is one private-use character.
/// Gumbo sends every character through its whole machine, so it parses this in half the time, and the
/// tree gives the same text and links. Only what no state of the HTML tokenizer gives a meaning to is
/// shortened.
class Abridgement {
 public:
  /// `html` is valid UTF-8, and must outlive this object.
  explicit Abridgement(std::string_view html);

  std::string_view html() const { return originals_.empty() ? whole_ : short_; }

  /// Whether a text or a value from the tree has any stand-ins.
  bool has_stand_ins(std::string_view text) const;
  void append_restored(std::string& out, std::string_view text) const;

 private:
  class Writer;

  std::string_view whole_;
  std::string short_;
  std::vector<std::string_view> originals_;
};

}  // namespace ragno
