#include <atomic>
#include <filesystem>
#include <memory>

#include <pugixml.hpp>

#include "server/routes.hpp"
#include "tests/server/served.hpp"

namespace ragno::test {
namespace {

using Api = Served;
using nlohmann::json;

/// Validates responses against the OpenAPI description, with the subset of JSON Schema that it uses. It is
/// stricter than JSON Schema: a key that is not described is an error.
class OpenApiValidator {
 public:
  explicit OpenApiValidator(json document) : document_(std::move(document)) {}

  const json& paths() const { return document_["paths"]; }

  void expect_to_cover(const std::string& line, const HttpResponse& response) const {
    SCOPED_TRACE(line);
    const auto [method, target] = cut(line, ' ');
    const json& operation = paths().at(cut(target, '?').first).at(to_lower(method));
    const json& content = resolved(operation["responses"].at(std::to_string(response.status)))["content"];
    const json& media = content.at(cut(response.headers.get("Content-Type"), ';').first);
    if (media.contains("schema")) expect_valid(response.json(), media["schema"]);
  }

 private:
  const json& resolved(const json& part) const {
    return part.contains("$ref") ? document_.at(json::json_pointer(part["$ref"].get<std::string>().substr(1)))
                                 : part;
  }

  void expect_valid(const json& value, const json& reference) const {
    const json& schema = resolved(reference);
    const json types = schema["type"].is_array() ? schema["type"] : json::array({schema["type"]});
    EXPECT_TRUE(std::ranges::count(types, json(value.type_name())) > 0 ||
                (value.is_number_integer() && types[0] == "integer"))
        << value << schema;
    EXPECT_THAT(schema.value("enum", json::array({value})), testing::Contains(value));
    for (const json& key : schema.value("required", json::array()))
      EXPECT_TRUE(value.is_null() || value.contains(key.get<std::string>())) << key;
    for (const auto& [key, item] : value.is_structured() ? value.items() : empty_.items()) {
      SCOPED_TRACE(key);
      expect_valid(item, value.is_array()                ? schema["items"]
                         : schema.contains("properties") ? schema["properties"].at(key)
                                                         : schema["additionalProperties"]);
    }
  }

  json document_;
  json empty_ = json::array();
};

TEST_F(Api, ResponsesMatchTheOpenApiDescription) {
  crawl();
  start({"--token", "s3cret", "--cron", "@yearly"});
  const OpenApiValidator description(get("/openapi.json").json());
  for (const Route& route : routes())
    EXPECT_TRUE(!route.path.starts_with("/api/") || description.paths().contains(route.path)) << route.path;
  for (const SearchParameter& parameter : search_parameters())
    EXPECT_THAT(description.paths()["/api/search"].dump(),
                HasSubstr(fmt::format(R"("name":"{}")", parameter.name)));
  for (const auto& [path, operations] : description.paths().items()) {
    const std::string line = (operations.contains("get") ? "GET " : "POST ") + path;
    description.expect_to_cover(line, ask(line));
  }
  for (const std::string& target : Strings{
           "search?q=walrus&explain=1", "search?q=walrsu", "search?q=walrsu&match=auto&facets=1&sections=2",
           "search?q=walrus&order=lsi", "search?q=a&limit=101", "suggest?q=wal", "top?limit=2",
           "top?measure=hub", "page?url=" + site.url("/a"), "page?url=" + site.url("/gone"),
           "page?url=" + site.url("/never")}) {
    description.expect_to_cover("GET /api/" + target, get("/api/" + target));
  }
  for (const char* line : {"POST /api/rank", "POST /api/crawl"})
    description.expect_to_cover(line, ask(line, kBearer));
}

TEST_F(Api, ResponsesMatchTheCommandsJson) {
  crawl();
  start();
  EXPECT_EQ(get("/api/search?q=walrus+OR+caff%C3%A8&order=text&offset=1").json(),
            json({"search", "walrus OR caffè", "--order", "text", "--offset", "1"}));
  EXPECT_EQ(get("/api/page?url=" + site.url("/b")).json(), json({"page", site.url("/b")}));
  EXPECT_EQ(get("/api/top").json(), json({"top"}));
  EXPECT_EQ(get("/api/suggest?q=nar&format=opensearch").body, R"(["nar",["narwhal"]])");
  EXPECT_THAT(get("/metrics").body,
              testing::AllOf(HasSubstr("\nragno_graph_nodes 5\n"),
                             HasSubstr(R"(ragno_http_requests_total{route="/api/top",status="200"} 1)")));
  pugi::xml_document opensearch;
  ASSERT_TRUE(opensearch.load_string(get("/opensearch.xml").body.c_str()));
  EXPECT_EQ(opensearch.first_child().child("Url").attribute("template").value(), url("/?q={searchTerms}"));
}

TEST_F(Api, AnEmptyServerShowsHowToBeginAndCanBeSeeded) {
  start({"--token", "s3cret"});
  EXPECT_THAT(get("/").body, HasSubstr("ragno run https://"));
  EXPECT_EQ(get("/overview").status, 200);
  EXPECT_EQ(get("/api/search?q=a").status, 503);
  for (const char* body :
       {"", R"({"url": "file:///etc/passwd"})", R"({"url": 1})", "{oops", R"({"urls": [[[["a"]]]]})"})
    EXPECT_EQ(ask("POST /api/crawl", kBearer, body).status, 400) << body;
  EXPECT_FALSE(std::filesystem::exists(db));

  const auto is_released = std::make_shared<std::atomic<bool>>(false);
  site.on("/robots.txt", [is_released](const Hit&) {
    eventually([&] { return is_released->load(); });
    return status(404);
  });
  EXPECT_EQ(ask("POST /api/crawl", kBearer, nlohmann::json{{"url", site.url()}}.dump()).status, 202);
  EXPECT_EQ(ask("POST /api/crawl?url=" + site.url(), kBearer).status, 409);
  *is_released = true;
  EXPECT_TRUE(eventually([&] { return contains(get("/api/search?q=seal").body, "\"pagerank\":0."); }));
}

TEST_F(Api, AScheduledJobChangesTheServedOrderWithNoRestart) {
  crawl();
  start({"--config",
         saved("[crawl]\nrefresh = true\n[[job]]\nrun = ['crawl', 'index', 'rank']\nevery = '1s'\n")});
  const auto first = [&] {
    return get("/api/search?q=seal+OR+narwhal&order=pagerank").json()["results"][0]["url"];
  };
  EXPECT_EQ(first(), site.url("/b"));
  ASSERT_TRUE(eventually([&] { return get("/api/status").json()["schedule"][0]["outcome"] == "done"; }));
  EXPECT_THAT(get("/api/status").json()["rank_runs"], testing::SizeIs(1))
      << "an unchanged graph is not ranked again";
  site.set("/b", reply("a seal" + links({"/odd"})));
  EXPECT_TRUE(eventually([&] { return first() == site.url("/odd"); }));
  EXPECT_THAT(ragno({"status"}).out, HasSubstr("every 1s"));
  server->signal(SIGTERM);
  EXPECT_EQ(server->wait().status, 0);
}

TEST_F(Api, JobsInheritTheFlagsOfRunServe) {
  server.emplace(command({"run", site.url(), "--max-pages", "2", "--damping", "0.5", "--serve", "--listen",
                          "127.0.0.1:0", "--every", "1h"}));
  ASSERT_TRUE(eventually(
      [&] { return contains(ragno({"status", "--json"}).out, R"("outcome":"done","failures")"); }));
  EXPECT_EQ(json({"status"})["nodes"], 2);
  EXPECT_EQ(json({"status"})["rank_runs"][0]["damping"], 0.5);
}

TEST_F(Api, RanksAreNeverMixedWhileTheyAreRewritten) {
  crawl();
  start();
  std::atomic<bool> is_done = false;
  const std::jthread writer([&] {
    for (int run = 0; run < 30; ++run) ragno({"rank", "--damping", run % 2 == 0 ? "0.2" : "0.9"});
    is_done = true;
  });
  std::set<double> top_scores;
  for (Client client(port); !is_done;) {
    const auto results = client.ask("GET /api/search?q=type:html&order=pagerank").json().at("results");
    double sum = 0;
    for (const auto& result : results)
      sum += result["pagerank"].get<double>() * (1 + result["duplicates"].size());
    ASSERT_NEAR(sum, 1, 1e-8);
    top_scores.insert(results[0]["pagerank"].get<double>());
  }
  EXPECT_GE(top_scores.size(), 2U);
}

}  // namespace
}  // namespace ragno::test
