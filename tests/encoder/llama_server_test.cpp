// The client of /v1/embeddings, against llama.cpp's server.
// The first run downloads the English model to the user's cache.

#include <csignal>
#include <thread>

#include <fcntl.h>

#include "base/descriptor.hpp"
#include "base/spawn.hpp"
#include "base/strings.hpp"
#include "base/time.hpp"
#include "encoder/environment.hpp"
#include "encoder/hub/find_model.hpp"
#include "tests/encoder/gguf.hpp"
#include "tests/encoder/support.hpp"

namespace ragno::test {
namespace {

std::string find_llama_server() {
  const std::string path = encoder::environment_variable("PATH");
  for (const std::string_view folder : split(path, ":"))
    if (std::string program = fmt::format("{}/llama-server", folder); ::access(program.c_str(), X_OK) == 0)
      return program;
  return "";
}

class LlamaServer {
 public:
  LlamaServer(const std::string& program, const std::string& model, const std::string& key) {
    const Descriptor log(::open(log_.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600));
    process_ = spawn(program,
                     {program, "--model", model, "--embeddings", "--pooling", "mean", "--threads", "1",
                      "--host", "127.0.0.1", "--port", "0", "--api-key", key},
                     {.output = log.get(), .errors = log.get()});
  }
  LlamaServer(const LlamaServer&) = delete;
  LlamaServer& operator=(const LlamaServer&) = delete;
  ~LlamaServer() {
    ::kill(process_, SIGKILL);
    wait_for_exit(process_);
  }

  /// The server chooses its port, and logs it once it is ready.
  std::string wait_for_url() const {
    constexpr std::string_view kMarker = "listening on http://127.0.0.1:";
    for (const Stopwatch stopwatch; stopwatch.seconds() < 60;) {
      const std::string log = contents_of(log_);
      if (const std::size_t at = log.find(kMarker); at != kNotFound && log.find('\n', at) != kNotFound)
        return fmt::format("http://127.0.0.1:{}", std::stoi(log.substr(at + kMarker.size())));
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    throw Error("llama-server did not start:\n{}", contents_of(log_));
  }

 private:
  std::string log_ = new_path(".log");
  pid_t process_ = 0;
};

TEST(LlamaCpp, GivesTheVectorsOfTheLocalEncoder) {
  const std::string program = find_llama_server();
  if (program.empty()) GTEST_SKIP() << "llama-server is not on PATH; conda-forge has it in llama.cpp";
  const auto folder = encoder::find_model(std::string(kEnglishModel), {.may_download = true});
  const LlamaServer server(program, convert_to_gguf(folder), "secret");
  const ModelChoice choice{"all-MiniLM-L6-v2", server.wait_for_url()};

  ScopedEnvironment environment;
  environment.set("RAGNO_EMBEDDINGS_KEY", "wrong");
  EXPECT_THAT(model_error_of(choice), AllOf(HasSubstr("HTTP 401"), HasSubstr("RAGNO_EMBEDDINGS_KEY")));
  environment.set("RAGNO_EMBEDDINGS_KEY", "secret");

  std::vector<std::string> texts{"How do I get my money back?", "", "Größere Übungen"};
  for (int i = 0; i < 35; ++i) texts.push_back(fmt::format("Page {} of the manual", i));
  // The server refuses more than 512 tokens, and the local encoder reads 256.
  std::string& too_long = texts.emplace_back();
  while (too_long.size() < 6000) too_long += "A crawler fetches pages and follows their links. ";

  const auto remote = open_encoder(choice, {})->embed(texts, TextRole::passage);
  const auto local = open_encoder({folder.path()}, {})->embed(texts, TextRole::query);
  for (std::size_t i = 0; i < texts.size(); ++i)
    EXPECT_GT(cosine(remote.at(i), local[i]), i + 1 < texts.size() ? 0.999 : 0.8) << texts[i];
}

}  // namespace
}  // namespace ragno::test
