#include "encoder/tokens/sentence_piece.hpp"

#include <algorithm>
#include <bitset>

#include <sentencepiece_processor.h>

#include "base/hash.hpp"
#include "base/utf8.hpp"

namespace ragno::encoder {
namespace {

constexpr TokenId kXlmStart = 0, kXlmEnd = 2, kXlmUnknown = 3, kXlmFirstPiece = 4;

/// A piece has at most 16 characters, so no more than this many bytes are read for each token.
constexpr std::size_t kMaxBytesPerToken = 64;
constexpr std::size_t kFingerprintStride = 64;

void check_sentence_piece(const sentencepiece::util::Status& status) {
  if (!status.ok())
    throw VocabularyError("SentencePiece refuses the vocabulary: {}", one_line(status.ToString()));
}

/// A Bloom filter of the byte n-grams of some texts, for n up to 4.
class SubstringFilter {
 public:
  void add(std::string_view text) {
    for (std::size_t start = 0; start < text.size(); ++start)
      for (std::size_t n = 1; n <= kGram; ++n) bits_.set(slot_of(text.substr(start, n)));
  }

  /// Is true for every substring of an added text, and for few other strings.
  bool may_contain(std::string_view part) const {
    // The end comes first, since many pieces begin with the same mark for a space.
    for (std::size_t start = part.size() - std::min(part.size(), kGram);; --start) {
      if (!bits_[slot_of(part.substr(start, kGram))]) return false;
      if (start == 0) return true;
    }
  }

 private:
  static constexpr std::size_t kGram = 4;
  static constexpr int kSlotBits = 18;

  static std::size_t slot_of(std::string_view gram) {
    std::uint32_t bytes = 0;
    for (const char byte : gram) bytes = bytes << 8 | static_cast<std::uint8_t>(byte);
    return bytes * 0x9E3779B1U >> (32 - kSlotBits);
  }

  std::bitset<1 << kSlotBits> bits_;
};

class SentencePiece final : public Tokenizer {
 public:
  explicit SentencePiece(UnigramModel model)
      : model_(std::move(model)),
        rarest_(&*std::ranges::min_element(model_.pieces, {}, &UnigramPiece::log_probability)) {
    check_sentence_piece(
        normaliser_.LoadFromSerializedProto(serialise_unigram_model({rarest_, 1}, model_.character_map)));
  }

  std::size_t vocabulary_size() const override { return kXlmFirstPiece + model_.pieces.size(); }

  std::uint64_t fingerprint() const override {
    std::uint64_t hash = model_.pieces.size();
    for (std::size_t i = 0; i < model_.pieces.size(); i += kFingerprintStride)
      hash = hash64(model_.pieces[i].text, hash);
    return hash;
  }

  std::vector<TokenIds> tokenize(std::span<const std::string> texts, std::size_t max_tokens) const override {
    const auto start_of = [&](std::string_view text) {
      return utf8_prefix(text, max_tokens * kMaxBytesPerToken);
    };
    SubstringFilter filter;
    for (const std::string& text : texts) filter.add(normalised(start_of(text)));

    std::vector<UnigramPiece> pieces;
    TokenIds ids{kXlmUnknown};
    for (const UnigramPiece& piece : model_.pieces) {
      // The rarest piece sets the score of an unknown character.
      if (!filter.may_contain(piece.text) && &piece != rarest_) continue;
      pieces.push_back(piece);
      ids.push_back(kXlmFirstPiece + static_cast<TokenId>(&piece - model_.pieces.data()));
    }
    sentencepiece::SentencePieceProcessor processor;
    check_sentence_piece(
        processor.LoadFromSerializedProto(serialise_unigram_model(pieces, model_.character_map)));

    std::vector<TokenIds> sequences;
    std::vector<int> encoded;
    for (const std::string& text : texts) {
      check_sentence_piece(processor.Encode(start_of(text), &encoded));
      encoded.resize(std::min(encoded.size(), max_tokens - 2));
      TokenIds& tokens = sequences.emplace_back(1, kXlmStart);
      for (const int id : encoded) tokens.push_back(ids.at(id));
      tokens.push_back(kXlmEnd);
    }
    return sequences;
  }

 private:
  /// The library keeps its normaliser private, but a text's pieces spell the normalised text, known or not.
  std::string normalised(std::string_view text) const {
    std::vector<std::string> pieces;
    check_sentence_piece(normaliser_.Encode(text, &pieces));
    std::string joined;
    for (const std::string& piece : pieces) joined += piece;
    return joined;
  }

  UnigramModel model_;
  const UnigramPiece* rarest_;
  sentencepiece::SentencePieceProcessor normaliser_;
};

}  // namespace

std::unique_ptr<Tokenizer> make_sentence_piece(UnigramModel model) {
  return std::make_unique<SentencePiece>(std::move(model));
}

}  // namespace ragno::encoder
