#include "encoder/local_encoder.hpp"

#include "base/hash.hpp"
#include "encoder/bert/bert.hpp"
#include "encoder/tokens/tokenizer.hpp"
#include "encoder/unit_length.hpp"

namespace ragno::encoder {
namespace {

/// Some models pad their table of embeddings to a round size. A vocabulary that falls further short of it has
/// been truncated.
constexpr std::size_t kMaxUnusedEmbeddings = 128;

class LocalEncoder final : public Encoder {
 public:
  LocalEncoder(ModelFolder folder, ModelConfig config)
      : folder_(std::move(folder)),
        config_(std::move(config)),
        bert_(folder_, config_),
        tokenizer_(open_tokenizer(folder_)) {
    const std::size_t tokens = tokenizer_->vocabulary_size();
    if (tokens > config_.vocabulary_size || tokens + kMaxUnusedEmbeddings < config_.vocabulary_size) {
      throw ModelError(
          "the model in {} is damaged: its vocabulary has {} tokens, and its weights are for {}; "
          "get the model again",
          folder_.path(), tokens, config_.vocabulary_size);
    }
    const std::string parts =
        fmt::format("{} {} {} {} {} {} [{}] [{}]", bert_.fingerprint(), tokenizer_->fingerprint(),
                    config_.heads, config_.layer_norm_epsilon, config_.max_tokens,
                    static_cast<int>(config_.pooling), config_.query_prefix, config_.passage_prefix);
    identity_ = fmt::format("bert-L{}-H{}-{:016x}", config_.layers, config_.hidden_size, hash64(parts));
  }

  std::string identity() const override { return identity_; }

  std::vector<Embedding> embed(std::span<const std::string> texts, TextRole role) const override {
    const bool is_query = role == TextRole::query;
    std::vector<std::string> prefixed;
    for (const std::string& text : texts)
      prefixed.push_back((is_query ? config_.query_prefix : config_.passage_prefix) + text);

    const Precision precision = is_query || !has_fast_int8_gemm() ? Precision::float32 : Precision::int8;
    std::vector<Embedding> vectors =
        bert_.encode(tokenizer_->tokenize(prefixed, config_.max_tokens), precision);
    for (Embedding& vector : vectors)
      if (!scale_to_unit_length(vector)) folder_.fail_damaged(kWeightsFile, "it gives no finite vector");
    return vectors;
  }

 private:
  ModelFolder folder_;
  ModelConfig config_;
  Bert bert_;
  std::unique_ptr<Tokenizer> tokenizer_;
  std::string identity_;
};

}  // namespace

std::unique_ptr<Encoder> open_local_encoder(const ModelFolder& folder, const ModelConfig& config) {
  return std::make_unique<LocalEncoder>(folder, config);
}

}  // namespace ragno::encoder
