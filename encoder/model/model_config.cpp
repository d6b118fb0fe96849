#include "encoder/model/model_config.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "base/strings.hpp"

namespace ragno::encoder {
namespace {

/// With this limit, no product of three sizes overflows.
constexpr std::int64_t kMaxConfiguredSize = 1 << 20;

/// Calls `read` with the file's JSON, if there is such a file. A value of the wrong type counts as damage.
void read_if_present(const ModelFolder& folder, std::string_view file, const auto& read) {
  if (!folder.has(file)) return;
  try {
    read(folder.read_json(file));
  } catch (const nlohmann::json::exception& error) {
    folder.fail_damaged(file, error.what());
  }
}

void read_architecture(const ModelFolder& folder, const nlohmann::json& json, ModelConfig& config) {
  const auto require = [&](const char* key, const char* fallback, std::string_view supported) {
    const std::string value = json.value(key, fallback);
    if (value != supported)
      folder.fail_unsupported(fmt::format("its {} is \"{}\", not \"{}\"", key, value, supported));
  };
  require("model_type", "", "bert");
  require("hidden_act", "gelu", "gelu");
  require("position_embedding_type", "absolute", "absolute");

  const auto size = [&](const char* key) {
    const auto value = json.find(key);
    if (value == json.end() || !value->is_number_integer() || *value < 1 || *value > kMaxConfiguredSize)
      folder.fail_damaged(kConfigFile, fmt::format("{} is missing or out of range", key));
    return value->get<std::size_t>();
  };
  config.hidden_size = size("hidden_size");
  config.intermediate_size = size("intermediate_size");
  config.layers = size("num_hidden_layers");
  config.heads = size("num_attention_heads");
  config.vocabulary_size = size("vocab_size");
  config.positions = size("max_position_embeddings");
  config.token_types = size("type_vocab_size");
  config.layer_norm_epsilon = json.value("layer_norm_eps", 1e-12F);
  if (config.hidden_size % config.heads != 0)
    folder.fail_damaged(kConfigFile, "hidden_size is no multiple of num_attention_heads");
}

Pooling read_pooling(const ModelFolder& folder, const nlohmann::json& json) {
  // Newer versions of sentence-transformers name the mode. Older ones have a flag for each.
  std::string mode = json.value("pooling_mode", "");
  for (const auto& [key, value] : json.items())
    if (key.starts_with("pooling_mode_") && value == true) mode += key.substr(key.find("mode_") + 5);
  if (is_one_of(mode, {"mean", "mean_tokens"})) return Pooling::mean;
  if (is_one_of(mode, {"cls", "cls_token"})) return Pooling::cls;
  folder.fail_unsupported(fmt::format("its pooling is \"{}\", not the mean or the first token", mode));
}

void read_modules(const ModelFolder& folder, const nlohmann::json& modules, ModelConfig& config) {
  for (const nlohmann::json& module : modules) {
    const std::string type = module.at("type");
    if (type.ends_with(".Pooling")) {
      const std::string file = fmt::format("{}/{}", module.value("path", ""), kConfigFile);
      config.pooling = read_pooling(folder, folder.read_json(file));
    } else if (!type.ends_with(".Transformer") && !type.ends_with(".Normalize")) {
      folder.fail_unsupported(fmt::format("it has a module of type {}", type));
    }
  }
}

/// The E5 models need their prefixes, but no file of theirs says so.
bool is_named_e5(std::string_view path) {
  return contains(path, "e5-small") || contains(path, "e5-base") || contains(path, "e5-large");
}

}  // namespace

ModelConfig read_model_config(const ModelFolder& folder, std::optional<std::size_t> usual_max_tokens) {
  using Json = nlohmann::json;
  if (!folder.has(kConfigFile))
    throw ModelError("{} holds no model: it has no {}", folder.path(), kConfigFile);
  ModelConfig config;
  read_if_present(folder, kConfigFile, [&](const Json& json) { read_architecture(folder, json, config); });
  read_if_present(folder, kModulesFile, [&](const Json& json) { read_modules(folder, json, config); });

  // A tokenizer without a limit gives it as 1e30.
  double max_tokens = kMaxConfiguredSize;
  const auto read_limit = [&](std::string_view file, const char* key) {
    read_if_present(folder, file, [&](const Json& json) {
      if (json.contains(key) && !json[key].is_null()) max_tokens = json[key];
    });
  };
  read_limit(kTokenizerConfigFile, "model_max_length");
  if (usual_max_tokens) max_tokens = static_cast<double>(*usual_max_tokens);
  read_limit(kSentenceBertFile, "max_seq_length");
  max_tokens = std::min(max_tokens, static_cast<double>(config.positions));
  if (max_tokens < 3) folder.fail_unsupported("it takes fewer than 3 tokens");
  config.max_tokens = static_cast<std::size_t>(max_tokens);

  if (is_named_e5(folder.path())) {
    config.query_prefix = "query: ";
    config.passage_prefix = "passage: ";
  }
  read_if_present(folder, kPromptsFile, [&](const Json& json) {
    const auto prompts = json.find("prompts");
    if (prompts == json.end() || !prompts->is_object()) return;
    const auto read_prompt = [&](const char* name, std::string& prefix) {
      if (std::string prompt = prompts->value(name, ""); !prompt.empty()) prefix = std::move(prompt);
    };
    read_prompt("query", config.query_prefix);
    read_prompt("passage", config.passage_prefix);
    read_prompt("document", config.passage_prefix);
  });
  return config;
}

}  // namespace ragno::encoder
