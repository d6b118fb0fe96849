#pragma once

#include <string>
#include <string_view>
#include <vector>

struct GumboInternalNode;

namespace ragno {

/// A list of simple CSS selectors. It knows type, class, id and attribute selectors, and the descendant and
/// child combinators.
class Selector {
 public:
  /// Empty text matches nothing. Throws InputError for anything else that it does not know.
  explicit Selector(std::string_view text);

  bool empty() const { return alternatives_.empty(); }
  /// `node` must be an element.
  bool matches(const GumboInternalNode& node) const;

 private:
  struct AttributeTest {
    std::string name;
    char operation = 0;  ///< The first character of "=", "~=", "^=", "$=" or "*=", or zero for mere presence.
    std::string value;
  };
  struct Compound {
    std::string tag;
    std::vector<AttributeTest> tests;
    bool is_child = false;  ///< Of the compound before it, and not only a descendant.
  };

  static Compound take_compound(std::string_view& rest);
  static AttributeTest take_attribute_test(std::string_view& rest);
  static bool matches_compound(const Compound& compound, const GumboInternalNode& node);
  static bool matches_chain(const std::vector<Compound>& chain, std::size_t last,
                            const GumboInternalNode& node);

  std::vector<std::vector<Compound>> alternatives_;
};

}  // namespace ragno
