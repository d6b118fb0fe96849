// Finding and downloading models, against a mock of the hub.

#include <array>
#include <atomic>
#include <csignal>
#include <filesystem>

#include <fmt/ranges.h>
#include <openssl/evp.h>

#include "base/interrupt.hpp"
#include "base/strings.hpp"
#include "tests/encoder/mock_server.hpp"
#include "tests/encoder/support.hpp"
#include "tests/encoder/tiny_model.hpp"

namespace ragno::test {
namespace {

constexpr std::string_view kTinyRevision = "0123456789abcdef0123456789abcdef01234567";

std::string hex_digest(const EVP_MD* type, const std::string& bytes) {
  std::array<unsigned char, EVP_MAX_MD_SIZE> digest{};
  unsigned size = 0;
  EVP_Digest(bytes.data(), bytes.size(), digest.data(), &size, type, nullptr);
  return fmt::format("{:02x}", fmt::join(digest.begin(), digest.begin() + size, ""));
}

Json tree_of(const ModelFiles& files) {
  Json tree = Json::array({{{"path", "../../elsewhere"}, {"size", 1}, {"oid", kTinyRevision}}});
  for (const auto& [name, bytes] : files) {
    const std::string blob = fmt::format("blob {}", bytes.size()) + '\0' + bytes;
    tree.push_back({{"path", name}, {"size", bytes.size()}, {"oid", hex_digest(EVP_sha1(), blob)}});
    if (name == "model.safetensors")
      tree.back()["lfs"] = {{"size", bytes.size()}, {"oid", hex_digest(EVP_sha256(), bytes)}};
  }
  return tree;
}

/// The hub has the model sentence-transformers/tiny. As the real one does, it redirects to large files.
class Download : public testing::Test {
 protected:
  Download() {
    for (const char* name : {"HF_HUB_CACHE", "HUGGINGFACE_HUB_CACHE", "HF_HOME", "HF_HUB_OFFLINE"})
      environment.set(name, std::nullopt);
    environment.set("XDG_CACHE_HOME", cache);
    environment.set("HF_ENDPOINT", hub.url() + "/");
  }

  MockResponse serve(const MockRequest& request) {
    const std::string& target = request.target;
    if (target == "/api/models/sentence-transformers/tiny")
      return {.body = Json{{"sha", kTinyRevision}, {"tags", {"bert", "license:mit"}}}.dump()};
    if (contains(target, fmt::format("/tiny/tree/{}", kTinyRevision))) return {.body = tree_of(files).dump()};
    if (target.ends_with("/model.safetensors")) return {.status = 302, .headers = "Location: /weights\r\n"};
    if (target == "/weights") return serve_weights(request);
    for (const std::string_view revision : {kTinyRevision, std::string_view("main")}) {
      for (const auto& [name, bytes] : files)
        if (target.ends_with(fmt::format("/resolve/{}/{}", revision, name))) return {.body = bytes};
    }
    return {.status = contains(target, "/resolve/") ? 404 : 401};
  }

  MockResponse weights_in_range(const MockRequest& request) {
    const std::string range = request.header("Range");
    if (range.empty()) return {.body = files["model.safetensors"]};
    return {.status = 206, .body = files["model.safetensors"].substr(std::stoul(range.substr(6)))};
  }

  /// Returns the Range header of each request for the weights.
  std::vector<std::string> ranges_asked() const {
    std::vector<std::string> ranges;
    for (const MockRequest& request : hub.requests())
      if (request.target == "/weights") ranges.push_back(request.header("Range"));
    return ranges;
  }

  void expect_to_open(const EncoderOptions& how) {
    EXPECT_EQ(open_encoder({"tiny"}, how)->identity(), open_encoder({write_model(files)}, {})->identity());
  }

  ModelFiles files = tiny_model();
  const std::string cache = new_path();
  const std::string folder = cache + "/ragno/models/sentence-transformers/tiny";
  EncoderOptions options{.may_download = true};
  MockServer::Handler serve_weights = [this](const MockRequest& request) {
    return weights_in_range(request);
  };
  ScopedEnvironment environment;
  MockServer hub{[this](const MockRequest& request) { return serve(request); }};
};

TEST_F(Download, SaysSoFirstAndHappensOnce) {
  std::vector<std::string> notes;
  std::pair<std::size_t, std::size_t> progress;
  options.on_note = [&](std::string_view note) {
    notes.emplace_back(note);
    for (const MockRequest& request : hub.requests()) EXPECT_THAT(request.target, HasSubstr("/api/"));
  };
  options.on_download = [&](std::size_t done, std::size_t total) { progress = {done, total}; };
  expect_to_open(options);
  EXPECT_THAT(notes, testing::ElementsAre(AllOf(HasSubstr("sentence-transformers/tiny"), HasSubstr("KB"),
                                                HasSubstr("licence mit"), HasSubstr(folder))));
  EXPECT_GT(progress.first, files["model.safetensors"].size());
  EXPECT_EQ(progress.first, progress.second);

  const std::size_t requests = hub.requests().size();
  expect_to_open(options);
  expect_to_open({.is_interactive = true});
  EXPECT_EQ(hub.requests().size(), requests);
}

TEST_F(Download, HappensOnlyWhenAskedFor) {
  EXPECT_THAT(model_error_of({"tiny"}), HasSubstr("ragno index --semantic"));
  for (const char* name : {"", "../tiny", "a/../b", "a/b/c", "a b", "a/b?c"})
    EXPECT_THAT(model_error_of({name}, options), HasSubstr("neither a model's name"));
  environment.set("HF_HUB_OFFLINE", "1");
  EXPECT_THAT(model_error_of({"tiny"}, options), HasSubstr("HF_HUB_OFFLINE"));
  EXPECT_TRUE(hub.requests().empty());
  EXPECT_FALSE(std::filesystem::exists(cache));
}

TEST_F(Download, IsNeedlessIfTheHubsClientsHaveTheModel) {
  const auto fill = [&](const std::string& hub_cache) {
    const std::string root =
        write_model({{"refs/main", "abc"}}, hub_cache + "/models--sentence-transformers--tiny");
    files = tiny_model(hub_cache.size());
    write_model(files, root + "/snapshots/abc");
  };
  fill(cache + "/huggingface/hub");
  expect_to_open(options);
  environment.set("HF_HOME", cache + "/home");
  fill(cache + "/home/hub");
  expect_to_open(options);
  environment.set("HF_HUB_CACHE", cache + "/own");
  fill(cache + "/own");
  expect_to_open(options);
  EXPECT_TRUE(hub.requests().empty());
}

TEST_F(Download, ReportsAnUnknownModel) {
  EXPECT_THAT(model_error_of({"nobody/nothing"}, options), HasSubstr("no public model nobody/nothing"));
  EXPECT_FALSE(std::filesystem::exists(cache));
}

TEST_F(Download, ReportsACacheThatCannotBeWritten) {
  environment.set("XDG_CACHE_HOME", saved("a file"));
  EXPECT_THAT(model_error_of({"tiny"}, options), HasSubstr("XDG_CACHE_HOME"));
}

TEST_F(Download, RefusesAnUnsupportedModelBeforeItsWeights) {
  files["config.json"] = R"({"model_type": "mpnet"})";
  EXPECT_THAT(model_error_of({"tiny"}, options), HasSubstr("not supported"));
  EXPECT_TRUE(ranges_asked().empty());
}

TEST_F(Download, KeepsNoFileThatIsWrong) {
  const std::string right = files["model.safetensors"];
  for (const std::string& wrong : {tiny_model(2)["model.safetensors"], right + "x", right.substr(1)}) {
    serve_weights = [&](const MockRequest&) { return MockResponse{.body = wrong}; };
    EXPECT_THAT(model_error_of({"tiny"}, options), HasSubstr("model.safetensors has the wrong"));
    EXPECT_THAT(model_error_of({"tiny"}), HasSubstr("is not in"));
    EXPECT_FALSE(std::filesystem::exists(folder + "/model.safetensors"));
  }
}

TEST_F(Download, TrustsNoHubWithADefaultModel) {
  files["config.json"].resize(612, ' ');
  EXPECT_THAT(model_error_of({"all-MiniLM-L6-v2"}, options), HasSubstr("config.json has the wrong digest"));
}

TEST_F(Download, ResumesAfterFailures) {
  serve_weights = [&](const MockRequest& request) {
    if (ranges_asked().size() == 1) return MockResponse{.status = 503, .body = "busy"};
    MockResponse response = weights_in_range(request);
    if (ranges_asked().size() == 2) response.bytes_sent = 1000;
    return response;
  };
  expect_to_open(options);
  EXPECT_THAT(ranges_asked(), testing::ElementsAre("", "", "bytes=1000-"));
}

TEST_F(Download, StartsAgainIfThePartIsStaleOrTheRangeIgnored) {
  write_model({{"model.safetensors.part", "stale"}}, folder);
  expect_to_open(options);
  EXPECT_THAT(ranges_asked(), testing::ElementsAre("bytes=5-", ""));

  std::filesystem::rename(folder + "/model.safetensors", folder + "/model.safetensors.part");
  std::filesystem::resize_file(folder + "/model.safetensors.part", 100);
  serve_weights = [&](const MockRequest&) { return MockResponse{.body = files["model.safetensors"]}; };
  expect_to_open(options);
  EXPECT_EQ(ranges_asked().size(), 3U);
}

TEST_F(Download, MendsADamagedCache) {
  expect_to_open(options);
  write_model({{"model.safetensors", tiny_model(2)["model.safetensors"]}}, folder);
  EXPECT_THAT(model_error_of({"tiny"}), HasSubstr("model.safetensors is damaged"));
  std::filesystem::resize_file(folder + "/vocab.txt", 40);
  EXPECT_THAT(model_error_of({"tiny"}, {.is_interactive = true}), HasSubstr("vocab.txt is damaged"));
  expect_to_open(options);
}

TEST_F(Download, SurvivesAKill) {
  serve_weights = [&](const MockRequest& request) {
    MockResponse response = weights_in_range(request);
    if (response.status == 200) response.bytes_sent = 5000;
    return response;
  };
  EncoderOptions fatal = options;
  fatal.on_download = [](std::size_t done, std::size_t /*total*/) {
    if (done > 5000) std::raise(SIGKILL);
  };
  // The mock's lock also orders `serve_weights` before a request from another process.
  ASSERT_TRUE(ranges_asked().empty());
  EXPECT_EXIT(open_encoder({"tiny"}, fatal), testing::KilledBySignal(SIGKILL), "");
  EXPECT_THAT(model_error_of({"tiny"}), HasSubstr("is not in"));
  expect_to_open(options);
  EXPECT_THAT(ranges_asked(), testing::ElementsAre("", "bytes=5000-"));
}

TEST_F(Download, StopsWhenInterrupted) {
  options.on_download = [](std::size_t /*done*/, std::size_t /*total*/) { request_interrupt(); };
  // The request cannot be taken back, so it is made in a child process.
  const auto is_interrupted = [&] {
    return message_of<Interrupted>([&] { open_encoder({"tiny"}, options); }) == "interrupted";
  };
  EXPECT_EXIT(std::_Exit(is_interrupted() ? 0 : 1), testing::ExitedWithCode(0), "");
  EXPECT_TRUE(ranges_asked().empty());
}

TEST_F(Download, HappensOnceForTwoAtATime) {
  // The lock belongs to a descriptor, so two threads contend as two processes do.
  std::atomic<bool> is_waiting = false;
  std::jthread second;
  EncoderOptions waiting = options;
  waiting.on_note = [&](std::string_view note) {
    EXPECT_THAT(note, HasSubstr("Waiting"));
    is_waiting = true;
    is_waiting.notify_all();
  };
  options.on_note = [&](std::string_view /*note*/) {
    second = std::jthread([&] { EXPECT_NO_THROW(open_encoder({"tiny"}, waiting)); });
    is_waiting.wait(false);
  };
  expect_to_open(options);
  second.join();
  EXPECT_EQ(ranges_asked().size(), 1U);
}

}  // namespace
}  // namespace ragno::test
