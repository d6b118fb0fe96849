// The first run downloads the English model to the user's cache.

#include <filesystem>
#include <fstream>

#include "tests/cli/cli.hpp"

namespace ragno::test {
namespace {

TEST_F(Cli, EmbeddingsAreRememberedSurviveAWrongModelAndCanBeDropped) {
  MockSite site({{"/", reply("<title>Shop</title>" + links({"/returns", "/hours"}))},
                 {"/returns", reply("<title>Returns</title><p>Send the parcel to us within thirty days, and "
                                    "we will reimburse the full price.")},
                 {"/hours", reply("<title>Opening times</title><p>The shop is open from nine until five on "
                                  "all the days of the week.")}});
  const auto first = [&](const std::string& query) {
    return json({"search", query, "--match", "auto"}).value("/results/0/url"_json_pointer, "");
  };
  EXPECT_EQ(json({"run", site.url(), "--semantic"})["embeddings"]["passages"], 3);
  EXPECT_EQ(first("get my money back"), site.url("/returns"));

  const std::string damaged = new_path();
  std::filesystem::create_directory(damaged);
  std::ofstream(damaged + "/config.json") << "{";
  expect_refusal({"index", "--model", damaged}, 1, damaged);
  expect_refusal({"index", "--embeddings-url", "http://127.0.0.1:1/"}, 2, "needs --model");
  site.set("/hours",
           reply("<title>Animals</title><p>Dogs and cats are welcome in the shop if they are on a lead."));
  EXPECT_EQ(json({"run", "--refresh"})["embeddings"]["passages"], 1);
  EXPECT_EQ(first("bring puppy"), site.url("/hours"));

  json({"index", "--no-semantic"});
  EXPECT_EQ(first("bring puppy"), "");
}

}  // namespace
}  // namespace ragno::test
