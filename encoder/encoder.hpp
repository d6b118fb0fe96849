#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.hpp"

namespace ragno {

/// The vector that a model gives a text. It has length 1, so a dot product is a cosine.
using Embedding = std::vector<float>;

/// Some models need one prefix for queries and another for passages.
enum class TextRole : std::uint8_t { query, passage };

/// A model is missing, damaged or unsupported, or its server fails. The message names the cause and what to
/// do.
class ModelError : public Error {
 public:
  using Error::Error;
};

/// A sentence encoder. All methods are thread-safe, and work on the calling thread alone.
class Encoder {
 public:
  Encoder() = default;
  Encoder(const Encoder&) = delete;
  Encoder& operator=(const Encoder&) = delete;
  virtual ~Encoder() = default;

  /// Two encoders with the same identity give the same vectors, wherever their files lie.
  virtual std::string identity() const = 0;

  /// Returns a vector for each text, all of one length. A text is cut at the model's limit. Throws
  /// ModelError.
  virtual std::vector<Embedding> embed(std::span<const std::string> texts, TextRole role) const = 0;
};

/// The model that a user has chosen, as a database remembers it.
struct ModelChoice {
  /// A name on the Hugging Face hub, an absolute folder, or the name that the server knows.
  std::string model;
  /// The URL of a server with OpenAI's /v1/embeddings, or empty to run the model in this process.
  std::string server_url;

  bool operator==(const ModelChoice&) const = default;
};

inline constexpr std::string_view kEnglishModel = "sentence-transformers/all-MiniLM-L6-v2";
inline constexpr std::string_view kMultilingualModel =
    "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2";

struct EncoderOptions {
  bool may_download = false;
  /// An interactive encoder is for queries, so it opens quickly, and gives up on a server after one short
  /// try.
  bool is_interactive = false;
  /// Is told what is about to be downloaded, with its size and licence.
  std::function<void(std::string_view)> on_note = [](std::string_view /*note*/) {};
  std::function<void(std::size_t done_bytes, std::size_t total_bytes)> on_download = [](std::size_t,
                                                                                        std::size_t) {};
};

/// Throws ModelError.
std::unique_ptr<Encoder> open_encoder(const ModelChoice& choice, const EncoderOptions& options);

}  // namespace ragno
