#pragma once

#include <cstdlib>
#include <map>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "encoder/encoder.hpp"
#include "tests/support/files.hpp"

namespace ragno::test {

using Json = nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// Sets environment variables, and restores them when it is destroyed.
class ScopedEnvironment {
 public:
  ScopedEnvironment() = default;
  ScopedEnvironment(const ScopedEnvironment&) = delete;
  ScopedEnvironment& operator=(const ScopedEnvironment&) = delete;
  ~ScopedEnvironment() {
    for (const auto& [name, value] : earlier_) apply(name, value);
  }

  /// With std::nullopt, it unsets the variable.
  void set(const std::string& name, const std::optional<std::string>& value) {
    const char* earlier = std::getenv(name.c_str());
    earlier_.emplace(name, earlier != nullptr ? std::optional<std::string>(earlier) : std::nullopt);
    apply(name, value);
  }

 private:
  static void apply(const std::string& name, const std::optional<std::string>& value) {
    value ? ::setenv(name.c_str(), value->c_str(), 1) : ::unsetenv(name.c_str());
  }

  std::map<std::string, std::optional<std::string>> earlier_;
};

/// Returns the dot product, which is the cosine of unit vectors, or -1 if the sizes differ.
inline double cosine(const Embedding& a, const Embedding& b) {
  if (a.size() != b.size()) return -1;
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline Embedding embed_one(const Encoder& encoder, const std::string& text, TextRole role = TextRole::query) {
  return encoder.embed({&text, 1}, role).at(0);
}

/// Returns the message of the ModelError that opening and using the model throws.
inline std::string model_error_of(const ModelChoice& choice, const EncoderOptions& options = {},
                                  TextRole role = TextRole::passage) {
  return message_of<ModelError>([&] { embed_one(*open_encoder(choice, options), "a b c", role); });
}

}  // namespace ragno::test
