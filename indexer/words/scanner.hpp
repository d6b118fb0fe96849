#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace ragno {

/// Finds the words of a text, as written. A word may be a compound: "hand-made", "os.path", "--dry-run",
/// "std::vector", "C++". Scripts without spaces are parted by ICU's dictionaries. Elided articles ("dell'")
/// and the possessive "'s" are left out. The rules are the same for every language, since that of a query is
/// not known.
class WordScanner {
 public:
  explicit WordScanner(std::string_view text) : start_(text.data()), rest_(text) {}

  /// A view into the text.
  std::optional<std::string_view> next();

 private:
  std::size_t signs_before_word() const;
  std::string_view take_compound();

  const char* start_;
  std::string_view rest_;
  std::vector<std::string_view> waiting_;  ///< Of a run without spaces, the last first.
};

std::vector<std::string_view> words_in(std::string_view text);

/// A stretch of a word between its joints: "os" and "path". Each piece takes one position in the index.
struct Piece {
  std::string_view text;
  /// Shorter words in it, which share its position: "Hash" and "Map". Case thus never moves a position.
  std::vector<std::string_view> parts;
};

std::vector<Piece> pieces_of(std::string_view word);

}  // namespace ragno
