#include "crawler/policy/novelty.hpp"

#include <algorithm>

#include "base/hash.hpp"
#include "base/page_text.hpp"
#include "crawler/policy/url_shape.hpp"

namespace ragno {
namespace {

// In the stream of hashes, zero ends a block and the lowest bit marks a word with a digit in it.
constexpr std::uint32_t kEndOfBlock = 0;
constexpr std::uint32_t kNumberBit = 1;

// A page is news from this many points: three unseen words, six unseen numbers, or a sentence of known
// words in an unseen order. A clock, a counter or a request id stays below.
constexpr int kNews = 12;
constexpr int kPointsForWord = 4;
constexpr int kPointsForNumber = 2;
constexpr std::size_t kPhraseWords = 4;

constexpr int kSlotBits = 22;

void for_each_word(std::string_view text, auto visit) {
  const auto in_word = [](char c) { return is_alnum(c) || !is_ascii(c); };
  while (!text.empty()) {
    take_while(text, [&](char c) { return !in_word(c); });
    std::uint64_t hash = 0;
    std::size_t digits = 0;
    std::size_t length = 0;
    // Scripts without spaces would make a whole sentence one word.
    for (; length < text.size() && in_word(text[length]) && (length < 12 || is_ascii(text[length]));
         ++length) {
      hash = hash_combine(hash, static_cast<unsigned char>(to_lower(text[length])));
      digits += is_digit(text[length]) ? 1 : 0;
    }
    text.remove_prefix(length);
    if (length > 2 || digits < length) {
      visit((static_cast<std::uint32_t>(hash) << 2) | 2U | (digits > 0 ? kNumberBit : 0));
    }
  }
}

}  // namespace

std::vector<std::uint32_t> word_hashes(std::string_view page_text, const Url& url) {
  std::vector<std::uint32_t> echoes;
  for_each_word(percent_decoded(url.path_and_query()), [&](std::uint32_t word) { echoes.push_back(word); });
  std::ranges::sort(echoes);

  std::vector<std::uint32_t> words;
  for (const TextBlock& block : blocks_of(page_text)) {
    for_each_word(block.text, [&](std::uint32_t word) {
      if (!std::ranges::binary_search(echoes, word)) words.push_back(word);
    });
    words.push_back(kEndOfBlock);
  }
  return words;
}

/// Returns whether the hash was there already.
bool NoveltyMeter::remember(std::uint64_t hash) {
  const auto print = static_cast<std::uint16_t>(hash | 1);
  return std::exchange(seen_[hash >> (64 - kSlotBits)], print) == print;
}

bool NoveltyMeter::brings_news(const Url& url, std::span<const std::uint32_t> words) {
  seen_.resize(std::size_t{1} << kSlotBits);
  const std::uint64_t host = hash64(url.authority());
  const bool order_counts = !combines_filters(url);  // Filtered views only reshuffle what is known.
  int points = 0;
  std::vector<std::uint32_t> block;
  for (const std::uint32_t word : words) {
    if (word != kEndOfBlock) {
      const bool is_number = (word & kNumberBit) != 0;
      if (!remember(hash_combine(host, word))) points += is_number ? kPointsForNumber : kPointsForWord;
      if (!is_number) block.push_back(word);
      continue;
    }
    // A point for each word that no known phrase covers.
    const std::size_t length = std::min(kPhraseWords, block.size());
    std::size_t covered_until = 0;
    for (std::size_t i = 0; i < block.size(); ++i) {
      if (i + length <= block.size()) {
        std::uint64_t phrase = ~host;
        for (std::size_t k = 0; k < length; ++k) phrase = hash_combine(phrase, block[i + k]);
        if (remember(phrase)) covered_until = i + length;
      }
      if (i >= covered_until && order_counts) ++points;
    }
    block.clear();
  }
  return points >= kNews;
}

}  // namespace ragno
