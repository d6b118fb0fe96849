#include "encoder/tokens/tokenizer.hpp"

#include <nlohmann/json.hpp>

#include "encoder/tokens/sentence_piece.hpp"
#include "encoder/tokens/word_piece.hpp"

namespace ragno::encoder {
namespace {

bool flag_or(const nlohmann::json& json, const char* key, bool fallback) {
  const auto flag = json.find(key);
  return flag != json.end() && flag->is_boolean() ? flag->get<bool>() : fallback;
}

/// The two files that may hold these settings have different keys for two of them.
BertNormalisation read_normalisation(const nlohmann::json& json) {
  const bool lowercase = flag_or(json, "do_lower_case", flag_or(json, "lowercase", true));
  return {
      .lowercase = lowercase,
      .strip_accents = flag_or(json, "strip_accents", lowercase),
      .split_chinese = flag_or(json, "tokenize_chinese_chars", flag_or(json, "handle_chinese_chars", true))};
}

std::unique_ptr<Tokenizer> open_tokenizers_file(const ModelFolder& folder) {
  const nlohmann::json json = folder.read_json(kTokenizersFile);
  const nlohmann::json& model = json.at("model");
  const std::string type = model.value("type", "");
  if (type == "Unigram") return make_sentence_piece(unigram_model_from_json(json));
  if (type != "WordPiece") folder.fail_unsupported(fmt::format("its tokenizer is of type \"{}\"", type));

  std::vector<std::string_view> pieces(model.at("vocab").size());
  for (const auto& [piece, id] : model.at("vocab").get_ref<const nlohmann::json::object_t&>()) {
    if (id.get<std::size_t>() >= pieces.size()) throw VocabularyError("its ids have gaps");
    pieces[id.get<std::size_t>()] = piece;
  }
  std::string lines;
  for (const std::string_view piece : pieces) lines.append(piece).push_back('\n');
  return make_word_piece(std::move(lines), read_normalisation(json.at("normalizer")));
}

std::string_view vocabulary_file(const ModelFolder& folder) {
  for (const std::string_view file : {kSentencePieceFile, kWordPieceFile, kTokenizersFile})
    if (folder.has(file)) return file;
  return {};
}

}  // namespace

bool has_vocabulary(const ModelFolder& folder) { return !vocabulary_file(folder).empty(); }

std::unique_ptr<Tokenizer> open_tokenizer(const ModelFolder& folder) {
  const std::string_view file = vocabulary_file(folder);
  if (file.empty()) {
    throw ModelError("the model in {} has no vocabulary: it needs {}, {} or {}", folder.path(),
                     kWordPieceFile, kSentencePieceFile, kTokenizersFile);
  }
  try {
    if (file == kTokenizersFile) return open_tokenizers_file(folder);
    if (file == kSentencePieceFile) return make_sentence_piece(unigram_model_from_proto(folder.map(file)));
    const auto settings =
        folder.has(kTokenizerConfigFile) ? folder.read_json(kTokenizerConfigFile) : nlohmann::json::object();
    return make_word_piece(std::string(folder.map(file).bytes()), read_normalisation(settings));
  } catch (const VocabularyError& error) {
    folder.fail_damaged(file, error.what());
  } catch (const nlohmann::json::exception& error) {
    folder.fail_damaged(file, error.what());
  }
}

}  // namespace ragno::encoder
