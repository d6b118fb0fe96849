#include "search/suggest/spelling.hpp"

#include "base/utf8.hpp"
#include "indexer/words/folding.hpp"
#include "search/query/lexer.hpp"

namespace ragno {
namespace {

constexpr std::size_t kLongestWord = 40;
constexpr std::size_t kMostRespelt = 5;

std::u32string letters_of(std::string_view word) {
  std::u32string letters;
  while (!word.empty()) letters += take_code_point(word);
  return letters;
}

std::string text_of(std::u32string_view letters) {
  std::string text;
  for (const char32_t letter : letters) append_code_point(text, letter);
  return text;
}

/// Walks the sorted words as if they were a trie. A row of the table of edit distances is kept for each
/// letter, and a start that is already too far off is skipped with all the words that have it.
class NearestWord {
 public:
  NearestWord(Database& db, std::string_view plain) : db_(db), typed_(letters_of(plain)), rows_(1) {
    for (std::size_t i = 0; i <= typed_.size(); ++i) rows_[0].push_back(i);
  }

  std::optional<std::string> find() {
    if (typed_.size() < 3 || typed_.size() > kLongestWord) return std::nullopt;
    search("", 1);
    if (!best_ && typed_.size() > 4)
      search(text_of(typed_.substr(0, 1)), 2);  // The first letter is seldom one of two slips.
    return best_;
  }

 private:
  void search(const std::string& start, std::size_t most_slips) {
    const std::string end = start + "\U0010FFFF";
    for (std::optional from = start; from;) from = scan(*from, end, most_slips);
  }

  /// Returns where to go on.
  std::optional<std::string> scan(const std::string& from, const std::string& end, std::size_t most_slips) {
    for (const auto [plain, accented, pages] : db_.rows<std::string_view, std::string_view, std::size_t>(
             "SELECT plain, accented, pages FROM word WHERE plain >= ? AND plain < ?", from, end)) {
      const std::u32string word = letters_of(plain);
      rows_.resize(1 + static_cast<std::size_t>(std::ranges::mismatch(word, letters_).in1 - word.begin()));
      letters_.resize(rows_.size() - 1);
      while (letters_.size() < word.size() && std::ranges::min(rows_.back()) <= most_slips)
        extend(word[letters_.size()]);
      if (std::ranges::min(rows_.back()) > most_slips) return text_of(letters_) + "\U0010FFFF";
      if (rows_.back().back() <= most_slips && pages > best_pages_) {
        best_pages_ = pages;
        best_ = accented.empty() ? plain : accented;
      }
    }
    return std::nullopt;
  }

  /// Two letters in each other's place are one slip.
  void extend(char32_t letter) {
    const std::size_t depth = letters_.size();
    std::vector<std::size_t> row{depth + 1};
    for (std::size_t i = 1; i <= typed_.size(); ++i) {
      std::size_t slips = std::min(
          {rows_[depth][i] + 1, row.back() + 1, rows_[depth][i - 1] + (typed_[i - 1] == letter ? 0 : 1)});
      if (depth > 0 && i > 1 && typed_[i - 2] == letter && typed_[i - 1] == letters_.back())
        slips = std::min(slips, rows_[depth - 1][i - 2] + 1);
      row.push_back(slips);
    }
    rows_.push_back(std::move(row));
    letters_ += letter;
  }

  Database& db_;
  std::u32string typed_;
  std::u32string letters_;
  std::vector<std::vector<std::size_t>> rows_;
  std::optional<std::string> best_;
  std::size_t best_pages_ = 0;
};

}  // namespace

std::optional<std::string> respelt(std::string_view text, const Query& query, Corpus& corpus) {
  StringMap<std::optional<std::string>> better;
  for (const Query* leaf : wanted_in(query)) {
    for (const std::string_view word :
         leaf->kind <= Query::Kind::phrase ? words_in(leaf->text) : std::vector<std::string_view>()) {
      if (better.size() == kMostRespelt || is_digit(word.front()) || corpus.dictionary().knows(word))
        continue;
      corpus.check_time();
      better[std::string(word)] = NearestWord(corpus.db(), strip_accents(fold_case(word))).find();
    }
  }
  if (std::ranges::none_of(better, [](const auto& entry) { return entry.second.has_value(); }))
    return std::nullopt;

  const std::string line = tidied_query(text);
  std::string mended;
  const char* done = line.data();
  for (const std::string_view word : words_in(line)) {
    const auto found = better.find(word);
    if (found == better.end() || !found->second) continue;
    mended.append(done, word.data()).append(*found->second);
    done = word.data() + word.size();
  }
  return mended.append(done, line.data() + line.size());
}

}  // namespace ragno
