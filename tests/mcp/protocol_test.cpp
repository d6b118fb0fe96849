#include "tests/server/served.hpp"

namespace ragno::test {
namespace {

using Message = nlohmann::json;

constexpr std::string_view kStateless = "2026-07-28";

Message rpc_request(std::string_view method, Message params = Message::object()) {
  return {{"jsonrpc", "2.0"}, {"id", 1}, {"method", method}, {"params", std::move(params)}};
}

Message stateless_request(std::string_view method, std::string_view revision = kStateless) {
  return rpc_request(method, {{"_meta",
                               {{"io.modelcontextprotocol/protocolVersion", revision},
                                {"io.modelcontextprotocol/clientCapabilities", Message::object()}}}});
}

std::string text_in_result(const Message& result) { return result.at("content").at(0).at("text"); }

struct Mcp : Served {
  /// Returns the lines that `ragno mcp` answers to this input.
  std::vector<Message> answers_to(const std::string& input) const {
    const Outcome outcome = run({"sh", "-c", R"("$0" mcp --db "$1" <"$2")", "ragno", db, saved(input)});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    std::vector<Message> answers;
    for (const std::string_view line : split(outcome.out, "\n")) answers.push_back(Message::parse(line));
    return answers;
  }

  Message call(std::string_view tool, Message arguments) const {
    const Message request = rpc_request("tools/call", {{"name", tool}, {"arguments", std::move(arguments)}});
    return ask("POST /mcp", "", request.dump()).json().at("result");
  }

  void expect_tool_error(std::string_view tool, Message arguments, const std::string& cause) const {
    const Message result = call(tool, std::move(arguments));
    EXPECT_EQ(result["isError"], true);
    EXPECT_THAT(text_in_result(result), HasSubstr(cause));
  }

  void expect_rpc_error(const Message& request, std::string_view headers, int status, int code) const {
    const HttpResponse response = ask("POST /mcp", headers, request.dump());
    EXPECT_EQ(response.status, status) << request;
    EXPECT_EQ(response.json()["error"]["code"], code) << request;
  }
};

TEST_F(Mcp, ServesTheSdkInBothRevisionsOnBothTransports) {
  add_manual();
  crawl();
  start();
  const Message calls =
      Message::array({Message::array({"search", {{"query", "ottre cracks stone"}}}),
                      Message::array({"read_page", {{"url", site.url("/guide/otters#food")}}}),
                      Message::array({"page_links", {{"url", site.url("/a")}}}),
                      Message::array({"read_page", {{"url", site.url("/never")}}})});
  for (const std::string era : {"handshake", "stateless"}) {
    for (const Strings& target : {command({"mcp"}), Strings{url("/mcp")}}) {
      SCOPED_TRACE(era + " " + target[0]);
      Strings client{"node", SCRIPTS "/client.mjs", era, calls.dump()};
      client.insert(client.end(), target.begin(), target.end());
      const Outcome outcome = run(client);
      ASSERT_EQ(outcome.status, 0) << outcome.err;
      const Message seen = Message::parse(outcome.out);
      EXPECT_EQ(seen["revision"] == kStateless, era == "stateless");
      EXPECT_EQ(seen["server"]["name"], "ragno");
      EXPECT_EQ(seen["tools"].size(), 3);
      for (const Message& tool : seen["tools"]) EXPECT_EQ(tool["annotations"]["readOnlyHint"], true);
      const Message& results = seen["results"];
      EXPECT_THAT(text_in_result(results[0]), HasSubstr("(" + site.url("/guide/otters#food") + ")"));
      EXPECT_THAT(text_in_result(results[1]), HasSubstr("## Urchin \\<b>meals\n\nAn otter cracks"));
      EXPECT_THAT(text_in_result(results[1]), testing::Not(HasSubstr("barrens")));
      EXPECT_THAT(text_in_result(results[2]), HasSubstr("(" + site.url("/b") + ")"));
      EXPECT_THAT(text_in_result(results[2]), HasSubstr("1 incoming link\n\n- [Home](" + site.url() + ")"));
      EXPECT_EQ(results[3]["isError"], true);
    }
  }
  EXPECT_THAT(site.hits("/never"), IsEmpty());
}

TEST_F(Mcp, GivesALongPageInWholeSections) {
  std::string body = "<h1>Long</h1>";
  for (int i = 0; i < 40; ++i)
    body += fmt::format("<h2 id=s{0}>Part {0}</h2><p>{1}", i, filler(std::to_string(i), 300));
  site.set("/", reply(body));
  crawl();
  start();
  std::string joined;
  Message arguments{{"url", site.url()}};
  EXPECT_THAT(text_in_result(call("read_page", arguments)), HasSubstr("- `#s39` Part 39\n"));
  for (bool has_more = true; has_more;) {
    const std::string text = text_in_result(call("read_page", arguments));
    const std::size_t start = text.find("\n\n") + 2;
    const std::size_t end = text.find("---\n");
    EXPECT_EQ(text[start], '#');
    EXPECT_LT(text.size(), 26'000);
    joined += text.substr(start, end - start);
    has_more = end != kNotFound;
    if (has_more) arguments["offset"] = std::stoi(text.substr(text.find("and offset ") + 11));
  }
  EXPECT_TRUE(arguments.contains("offset"));
  EXPECT_EQ(joined, ragno({"page", site.url(), "--markdown"}).out);
  expect_tool_error("read_page", {{"url", site.url()}, {"offset", 9'000'000}}, "where this text ends");
}

TEST_F(Mcp, TellsTheModelWhatIsWrongWithACall) {
  site.set("/b", page("<meta name=robots content=noindex>"));
  crawl();
  start();
  expect_tool_error("search", Message::object(), "query is required");
  expect_tool_error("search", {{"query", "a"}, {"limit", 1.5}}, "from 1 to 50");
  expect_tool_error("search", {{"q", "a"}}, "It takes query, limit, offset");
  expect_tool_error("read_page", {{"url", site.url("/b")}}, "noindex");
  expect_tool_error("read_page", {{"url", site.url("/gone")}}, "failed");
  EXPECT_THAT(text_in_result(call("page_links", {{"url", site.url()}, {"limit", 1}})),
              HasSubstr("use offset 1"));
  EXPECT_THAT(text_in_result(call("search", {{"query", "qqqzzz"}})), HasSubstr("No page matches"));
  expect_rpc_error(rpc_request("tools/call", {{"name", "crawl"}}), "", 200, -32602);
}

TEST_F(Mcp, AgreesOnTheRevisionThatAClientAsksFor) {
  crawl();
  for (const std::string asked : {"2024-11-05", "2025-03-26", "2025-06-18", "2025-11-25", "2031-01-01"}) {
    const auto answers = answers_to(rpc_request("initialize", {{"protocolVersion", asked}}).dump());
    EXPECT_EQ(answers.at(0)["result"]["protocolVersion"], std::min<std::string>(asked, "2025-11-25"));
  }
  const Message error = answers_to(stateless_request("tools/list", "2031-01-01").dump()).at(0)["error"];
  EXPECT_EQ(error["code"], -32022);
  EXPECT_EQ(error["data"]["supported"][0], kStateless);
}

TEST_F(Mcp, RefusesBadLinesAndGoesOn) {
  crawl();
  const std::string ping = rpc_request("ping").dump();
  const auto answers = answers_to(fmt::format(
      "nonsense\n{}\n{}\n7\n\n{}\n[{},{}]\n{}\r\n", std::string(1'000'000, 'x'), std::string(5000, '['),
      R"({"jsonrpc":"2.0","method":"notifications/initialized"})", ping, ping, ping));
  ASSERT_EQ(answers.size(), 6);
  EXPECT_EQ(answers[0]["error"]["code"], -32700);
  EXPECT_THAT(answers[1].dump(), HasSubstr("larger than the limit"));
  EXPECT_THAT(answers[2].dump(), HasSubstr("nested more deeply"));
  EXPECT_EQ(answers[3]["error"]["code"], -32600);
  EXPECT_EQ(answers[4].size(), 2);
  EXPECT_EQ(answers[5]["result"], Message::object());
}

TEST_F(Mcp, NeedsADatabaseToStart) { expect_refusal({"mcp"}, 2, db); }

TEST_F(Mcp, ChecksHeadersAgainstTheBody) {
  crawl();
  start();
  const std::string version = "MCP-Protocol-Version: 2026-07-28";
  const std::string method = version + "\r\nMcp-Method: ";
  expect_rpc_error(stateless_request("tools/list"), "Mcp-Method: tools/list", 400, -32020);
  expect_rpc_error(stateless_request("tools/list"), version, 400, -32020);
  expect_rpc_error(rpc_request("tools/list"), method + "tools/list", 400, -32602);
  expect_rpc_error(rpc_request("tools/list"), "MCP-Protocol-Version: 1999-01-01", 400, -32022);
  expect_rpc_error(stateless_request("ping"), method + "ping", 404, -32601);
  expect_rpc_error(rpc_request("prompts/list"), "", 200, -32601);

  Message search = stateless_request("tools/call");
  search["params"].update({{"name", "search"}, {"arguments", {{"query", "walrus"}}}});
  expect_rpc_error(search, method + "tools/call\r\nMcp-Name: read_page", 400, -32020);
  EXPECT_EQ(ask("POST /mcp", method + "tools/call\r\nMcp-Name: =?base64?c2VhcmNo?=", search.dump()).status,
            200);
}

TEST_F(Mcp, KeepsToTheServersAccessRules) {
  start({"--public-url", "https://search.example.org"});
  EXPECT_EQ(text_in_result(call("search", {{"query", "walrus"}})), "nothing has been crawled yet");
  crawl();
  start();
  const std::string ping = rpc_request("ping").dump();
  EXPECT_EQ(ask("POST /mcp", "Origin: https://other.example", ping).status, 403);
  EXPECT_EQ(ask("POST /mcp", "Host: other.example", ping).status, 403);
  EXPECT_EQ(ask("POST /mcp", "Origin: " + url(""), ping).status, 200);
  EXPECT_EQ(ask("POST /mcp", "", R"({"jsonrpc":"2.0","method":"notifications/initialized"})").status, 202);
  EXPECT_EQ(get("/mcp").status, 405);
  EXPECT_EQ(ask("DELETE /mcp").status, 405);
}

TEST_F(Mcp, SearchesThroughACoordinator) {
  crawl();
  start();
  const Process coordinator({"ragno", "serve", "--listen", "127.0.0.1:0", "--shards", url("")});
  port = wait_for_port(coordinator);
  EXPECT_THAT(text_in_result(call("search", {{"query", "narwhal"}})), HasSubstr(site.url("/odd")));
  for (const char* tool : {"read_page", "page_links"})
    expect_tool_error(tool, {{"url", site.url()}}, "searches shards");
}

}  // namespace
}  // namespace ragno::test
