#include "encoder/remote/server_encoder.hpp"

#include <algorithm>
#include <atomic>
#include <iterator>
#include <mutex>

#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "encoder/remote/embeddings_api.hpp"

namespace ragno::encoder {
namespace {

/// The smallest default limit among the common servers is that of Text Embeddings Inference.
constexpr std::size_t kMaxTextsPerRequest = 32;
/// This is about the 8,192 tokens that the larger models take.
constexpr std::size_t kMaxTextBytes = 32 * kKilobyte;
/// A text that is refused at this size is refused for another reason.
constexpr std::size_t kMinTextBytes = 32;
constexpr std::size_t kMaxMessageBytes = 300;
constexpr Duration kInteractiveTimeout = std::chrono::seconds(3);
constexpr Duration kBatchTimeout = std::chrono::minutes(5);

class ServerEncoder final : public Encoder {
 public:
  ServerEncoder(const Url& url, std::string model, bool is_interactive)
      : endpoint_(embeddings_endpoint(url)),
        model_(std::move(model)),
        key_(embeddings_key(url)),
        is_interactive_(is_interactive) {}

  std::string identity() const override { return "server:" + (model_.empty() ? shown_url() : model_); }

  std::vector<Embedding> embed(std::span<const std::string> texts, TextRole /*role*/) const override {
    std::vector<std::string_view> inputs;
    for (const std::string& text : texts) inputs.push_back(utf8_prefix(text, kMaxTextBytes));
    HttpClient http = take_client();
    std::vector<Embedding> vectors;
    for (std::size_t first = 0; first < inputs.size(); first += kMaxTextsPerRequest) {
      const std::size_t count = std::min(kMaxTextsPerRequest, inputs.size() - first);
      embed_batch(http, std::span(inputs).subspan(first, count), vectors);
    }
    const std::lock_guard lock(mutex_);
    idle_clients_.push_back(std::move(http));
    return vectors;
  }

 private:
  HttpClient take_client() const {
    const std::lock_guard lock(mutex_);
    if (idle_clients_.empty()) return {};
    HttpClient http = std::move(idle_clients_.back());
    idle_clients_.pop_back();
    return http;
  }

  /// The server does not tell its limits. So a batch that is too large is halved, and a single text is
  /// shortened until it fits. Where a text is cut depends on that text alone.
  void embed_batch(HttpClient& http, std::span<const std::string_view> texts,
                   std::vector<Embedding>& vectors) const {
    const HttpResponse response = post(http, texts);
    if (response.is_success()) {
      std::ranges::move(checked_vectors(response, texts.size()), std::back_inserter(vectors));
    } else if (!is_size_refusal(response) || (texts.size() == 1 && texts[0].size() <= kMinTextBytes)) {
      fail(response);
    } else if (texts.size() > 1) {
      embed_batch(http, texts.first(texts.size() / 2), vectors);
      embed_batch(http, texts.subspan(texts.size() / 2), vectors);
    } else {
      const std::string_view shorter = utf8_prefix(texts[0], texts[0].size() * 2 / 3);
      embed_batch(http, {&shorter, 1}, vectors);
    }
  }

  HttpResponse post(HttpClient& http, std::span<const std::string_view> texts) const {
    // An empty Expect header saves libcurl's wait for "100 Continue".
    HttpRequest request{.url = endpoint_,
                        .headers = {"Content-Type: application/json", "Expect:"},
                        .body = embeddings_request(model_, texts),
                        .timeout = is_interactive_ ? kInteractiveTimeout : kBatchTimeout,
                        .is_interruptible = !is_interactive_,
                        .max_body_bytes = 64 * kMegabyte};
    if (!key_.empty()) request.headers.push_back("Authorization: Bearer " + key_);
    for (int tries = 1;; ++tries) {
      HttpResponse response = http.send(request);
      if (is_interactive_ || is_size_refusal(response) || !wait_to_retry(response, tries)) return response;
    }
  }

  std::vector<Embedding> checked_vectors(const HttpResponse& response, std::size_t count) const {
    try {
      std::vector<Embedding> vectors = parse_embeddings(response.body, count);
      std::size_t earlier = 0;
      if (!dimensions_.compare_exchange_strong(earlier, vectors[0].size()) && earlier != vectors[0].size())
        throw AnswerError("it has {} dimensions, and earlier ones had {}", vectors[0].size(), earlier);
      return vectors;
    } catch (const AnswerError& error) {
      throw ModelError("the embeddings server {} gave a wrong answer: {}; check its URL and its model",
                       shown_url(), error.what());
    }
  }

  [[noreturn]] void fail(const HttpResponse& response) const {
    std::string reason = response.describe();
    std::string_view advice = response.status == 0 ? "check that it runs" : "check its URL and its model";
    if (response.status == 401 || response.status == 403) {
      // The server's message is left out, since it may quote a part of the key.
      advice = key_.empty() ? "set RAGNO_EMBEDDINGS_KEY to its key" : "check RAGNO_EMBEDDINGS_KEY";
    } else if (std::string message = error_message_of(response); !message.empty()) {
      for (std::size_t at = 0; !key_.empty() && (at = message.find(key_, at)) != kNotFound; at += 3)
        message.replace(at, key_.size(), "***");
      reason += fmt::format(" ({})", utf8_prefix(message, kMaxMessageBytes));
    }
    if (response.status != 0 && response.is_transient_failure()) advice = "try again later";
    throw ModelError("the embeddings server {} failed: {}; {}", shown_url(), reason, advice);
  }

  /// Returns the endpoint without its query string, which may hold a secret.
  std::string shown_url() const { return std::string(cut(endpoint_, '?').first); }

  std::string endpoint_;
  std::string model_;
  std::string key_;
  bool is_interactive_;
  mutable std::atomic<std::size_t> dimensions_ = 0;
  mutable std::mutex mutex_;
  mutable std::vector<HttpClient> idle_clients_;  ///< They keep their connections for later calls.
};

}  // namespace

std::unique_ptr<Encoder> open_server_encoder(const ModelChoice& choice, bool is_interactive) {
  const auto url = Url::parse(choice.server_url);
  if (!url) throw ModelError("the embeddings server needs a URL that starts with http:// or https://");
  if (!url->credentials().empty())
    throw ModelError(
        "the embeddings server's URL is stored, so it takes no password; set RAGNO_EMBEDDINGS_KEY");
  return std::make_unique<ServerEncoder>(*url, choice.model, is_interactive);
}

}  // namespace ragno::encoder
