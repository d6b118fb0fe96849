#pragma once

#include <string>
#include <string_view>

#include <nlohmann/json_fwd.hpp>

#include "base/mapped_file.hpp"
#include "encoder/encoder.hpp"

namespace ragno::encoder {

inline constexpr std::string_view kConfigFile = "config.json";
inline constexpr std::string_view kWeightsFile = "model.safetensors";
inline constexpr std::string_view kModulesFile = "modules.json";
inline constexpr std::string_view kSentenceBertFile = "sentence_bert_config.json";
inline constexpr std::string_view kPromptsFile = "config_sentence_transformers.json";
inline constexpr std::string_view kTokenizerConfigFile = "tokenizer_config.json";
inline constexpr std::string_view kWordPieceFile = "vocab.txt";
inline constexpr std::string_view kSentencePieceFile = "sentencepiece.bpe.model";
inline constexpr std::string_view kTokenizersFile = "tokenizer.json";

/// A model's files, laid out as on the Hugging Face hub. Every failure is a ModelError that names the file.
class ModelFolder {
 public:
  explicit ModelFolder(std::string path) : path_(std::move(path)) {}

  const std::string& path() const { return path_; }
  std::string path_of(std::string_view file) const { return fmt::format("{}/{}", path_, file); }
  bool has(std::string_view file) const;

  MappedFile map(std::string_view file) const;
  nlohmann::json read_json(std::string_view file) const;

  [[noreturn]] void fail_damaged(std::string_view file, std::string_view reason) const;
  [[noreturn]] void fail_unsupported(std::string_view reason) const;

 private:
  std::string path_;
};

/// Parses JSON, and returns a `discarded` value if it is malformed or deeply nested. Copying or printing a
/// value recurses, so deep nesting could overflow the stack.
nlohmann::json parse_shallow_json(std::string_view text);

}  // namespace ragno::encoder
