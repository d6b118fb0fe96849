// The client of /v1/embeddings, against a mock.

#include <cmath>

#include "encoder/remote/embeddings_api.hpp"
#include "tests/encoder/mock_server.hpp"
#include "tests/encoder/support.hpp"

namespace ragno::test {
namespace {

std::vector<std::string> inputs_of(const MockRequest& request) {
  return Json::parse(request.body).at("input");
}

/// A text's vector is its size and 1. They are listed backwards.
MockResponse embed_sizes(const MockRequest& request) {
  const auto inputs = inputs_of(request);
  Json data;
  for (std::size_t i = inputs.size(); i-- > 0;)
    data.push_back({{"index", i}, {"embedding", {inputs[i].size(), 1}}});
  return {.body = Json{{"data", data}}.dump()};
}

long size_in(const Embedding& vector) { return std::lround(vector.at(0) / vector.at(1)); }

MockResponse refusal(int status, const std::string& message) {
  return {.status = status, .body = Json{{"error", {{"message", message}}}}.dump()};
}

class EmbeddingsServer : public testing::Test {
 protected:
  EmbeddingsServer() {
    environment.set("RAGNO_EMBEDDINGS_KEY", std::nullopt);
    environment.set("OPENAI_API_KEY", "for-openai");
  }

  ModelChoice choice() const { return {"small", server.url()}; }

  MockServer::Handler handler = embed_sizes;
  ScopedEnvironment environment;
  MockServer server{[this](const MockRequest& request) { return handler(request); }};
};

TEST_F(EmbeddingsServer, OnLoopbackIsNotReachedThroughAProxy) {
  const MockServer proxy(embed_sizes);
  environment.set("http_proxy", proxy.url());
  environment.set("no_proxy", "other.test");
  embed_one(*open_encoder(choice(), {}), "a");
  EXPECT_EQ(server.requests().size(), 1U);
  EXPECT_TRUE(proxy.requests().empty());
}

TEST_F(EmbeddingsServer, SendsBatchesAndOrdersTheirVectors) {
  std::vector<std::string> texts;
  for (std::size_t size = 1; size <= 70; ++size) texts.emplace_back(size, 'x');
  const auto client = open_encoder(choice(), {});
  EXPECT_EQ(client->identity(), "server:small");
  EXPECT_TRUE(client->embed({}, TextRole::passage).empty());
  const auto vectors = client->embed(texts, TextRole::passage);
  for (std::size_t i = 0; i < texts.size(); ++i) {
    EXPECT_EQ(size_in(vectors.at(i)), std::ssize(texts[i]));
    EXPECT_NEAR(cosine(vectors[i], vectors[i]), 1, 1e-6);
  }
  ASSERT_EQ(server.requests().size(), 3U);
  EXPECT_EQ(Json::parse(server.requests()[0].body)["model"], "small");
  EXPECT_EQ(size_in(embed_one(*client, "")), 1);
  EXPECT_EQ(size_in(embed_one(*client, "\xFF")), 3);
}

TEST_F(EmbeddingsServer, TakesABaseUrlOrTheEndpoint) {
  for (const auto& [given, target] :
       std::map<std::string, std::string>{{"", "/v1/embeddings"},
                                          {"/v1/", "/v1/embeddings"},
                                          {"/v1/embeddings", "/v1/embeddings"},
                                          {"/a/v2?b=1", "/a/v2/embeddings?b=1"}}) {
    embed_one(*open_encoder({"small", server.url() + given}, {}), "text");
    EXPECT_EQ(server.requests().back().target, target);
  }
  EXPECT_THAT(model_error_of({"small", "not a URL"}), HasSubstr("http://"));
  EXPECT_THAT(model_error_of({"small", fmt::format("http://me:secret@127.0.0.1:{}", server.port())}),
              AllOf(HasSubstr("RAGNO_EMBEDDINGS_KEY"), Not(HasSubstr("secret"))));
}

TEST_F(EmbeddingsServer, SendsOnlyItsOwnKey) {
  embed_one(*open_encoder(choice(), {}), "text");
  EXPECT_EQ(server.requests().back().header("Authorization"), "");
  EXPECT_EQ(encoder::embeddings_key(*Url::parse("https://api.openai.com/v1")), "for-openai");
  EXPECT_EQ(encoder::embeddings_key(*Url::parse("http://api.openai.com/v1")), "");

  environment.set("RAGNO_EMBEDDINGS_KEY", "secret\n");
  embed_one(*open_encoder(choice(), {}), "text");
  EXPECT_EQ(server.requests().back().header("Authorization"), "Bearer secret");
}

TEST_F(EmbeddingsServer, NeitherShowsNorForwardsTheKey) {
  environment.set("RAGNO_EMBEDDINGS_KEY", "secret");
  for (const int status : {400, 401, 307}) {
    handler = [status](const MockRequest&) {
      MockResponse response = refusal(status, "the key secret is bad");
      response.headers = "Location: /elsewhere\r\n";
      return response;
    };
    EXPECT_THAT(model_error_of(choice()),
                AllOf(HasSubstr(fmt::format("HTTP {}", status)), Not(HasSubstr("secret"))));
  }
  EXPECT_EQ(server.requests().size(), 3U);
}

TEST_F(EmbeddingsServer, RetriesAfterTheTimeAsked) {
  handler = [&](const MockRequest& request) -> MockResponse {
    if (server.requests().size() == 1) return {.body = "broken", .bytes_sent = 1};
    if (server.requests().size() == 2) return {.status = 429, .headers = "Retry-After: 1\r\n"};
    return embed_sizes(request);
  };
  const Stopwatch stopwatch;
  EXPECT_EQ(size_in(embed_one(*open_encoder(choice(), {}), "text")), 4);
  EXPECT_GT(stopwatch.seconds(), 1.2);
}

TEST_F(EmbeddingsServer, GivesUpAtOnceOnAQueryOrALongWait) {
  handler = [](const MockRequest&) { return refusal(503, "loading"); };
  EXPECT_THAT(model_error_of(choice(), {.is_interactive = true}), HasSubstr("HTTP 503 (loading)"));
  handler = [](const MockRequest&) {
    return MockResponse{.status = 429, .headers = "Retry-After: 86400\r\n"};
  };
  EXPECT_THAT(model_error_of(choice()), HasSubstr("try again later"));
  EXPECT_EQ(server.requests().size(), 2U);
}

TEST_F(EmbeddingsServer, ShortensOnlyWhatIsTooLong) {
  handler = [](const MockRequest& request) {
    if (inputs_of(request).size() > 2) return MockResponse{.status = 413};
    for (const std::string& input : inputs_of(request))
      if (input.size() > 100) return refusal(400, "This model's maximum context length is 25 tokens");
    return embed_sizes(request);
  };
  const std::vector<std::string> texts{"a", std::string(100, 'b'), std::string(5000, 'c'), "dd", "eee"};
  std::vector<long> sizes;
  for (const Embedding& vector : open_encoder(choice(), {})->embed(texts, TextRole::passage))
    sizes.push_back(size_in(vector));
  EXPECT_THAT(sizes, testing::ElementsAre(1, 100, AllOf(testing::Gt(60), testing::Le(100)), 2, 3));

  handler = [](const MockRequest&) { return refusal(400, "always too long"); };
  EXPECT_THAT(model_error_of(choice()), HasSubstr("always too long"));
}

TEST_F(EmbeddingsServer, RefusesWrongAnswers) {
  const auto answer_with = [&](const std::string& body) {
    handler = [body](const MockRequest&) { return MockResponse{.body = body}; };
  };
  const auto client = open_encoder(choice(), {});
  const auto error = [&] {
    return message_of<ModelError>(
        [&] { client->embed(std::vector<std::string>{"a", "b"}, TextRole::passage); });
  };
  for (const char* body : {"", "<html>", "[]", R"({"data": 1})", R"({"data": []})", R"({"data": [1, 2]})"}) {
    answer_with(body);
    EXPECT_THAT(error(), HasSubstr("wrong answer")) << body;
  }
  for (const char* second :
       {R"("index": 0, "embedding": [1, 2])", R"("index": 2, "embedding": [1, 2])",
        R"("index": -1, "embedding": [1, 2])", R"("embedding": [1])", R"("embedding": [])",
        R"("embedding": [0, 0])", R"("embedding": [1, null])", R"("embedding": [1, 1e300])",
        R"("embedding": "AAAA")", R"("embedding": [[1, 2]])"}) {
    answer_with(fmt::format(R"({{"data": [{{"index": 0, "embedding": [1, 2]}}, {{{}}}]}})", second));
    EXPECT_THAT(error(), HasSubstr("wrong answer")) << second;
  }
  answer_with(R"({"data": [{"embedding": [1, 2, 3]}, {"embedding": [1, 2, 3]}]})");
  EXPECT_EQ(error(), "nothing thrown");
  handler = embed_sizes;
  EXPECT_THAT(error(), HasSubstr("earlier ones had 3"));
}

}  // namespace
}  // namespace ragno::test
