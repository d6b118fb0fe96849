#pragma once

// The messages of OpenAI's /v1/embeddings.

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/url.hpp"
#include "encoder/encoder.hpp"
#include "encoder/http/http_client.hpp"

namespace ragno::encoder {

/// A server's answer is wrong. The message gives the reason alone.
class AnswerError : public ModelError {
 public:
  using ModelError::ModelError;
};

/// Completes a server's root or its base URL to the endpoint.
std::string embeddings_endpoint(const Url& url);

/// Returns the key that may be sent to this server, or an empty string.
std::string embeddings_key(const Url& url);

std::string embeddings_request(std::string_view model, std::span<const std::string_view> texts);

/// Returns `count` vectors of one size and of length 1, in the order of the texts. Throws AnswerError.
std::vector<Embedding> parse_embeddings(std::string_view body, std::size_t count);

/// Returns the server's explanation of a failure, as one line. It may quote the API key.
std::string error_message_of(const HttpResponse& response);

/// Whether the server has refused a text or a batch for its size. Servers differ in the status for that, so
/// this reads the message too.
bool is_size_refusal(const HttpResponse& response);

}  // namespace ragno::encoder
