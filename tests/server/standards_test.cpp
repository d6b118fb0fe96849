#include "tests/server/served.hpp"

namespace ragno::test {
namespace {

using Standards = Served;

TEST_F(Standards, APublicServerAcceptsAnyHostHeaderButNotAnyOrigin) {
  crawl();
  start({"--token", "s3cret", "--public-url", "https://search.test"});
  for (const char* target : {"/api/search?q=walrus", "/metrics", "/healthz"})
    EXPECT_EQ(get(target, "Host: search:8080").status, 200) << target;
  EXPECT_EQ(get("/api/status", "Host: search:8080").status, 401);
  EXPECT_EQ(ask("POST /session", "Host: search:8080\r\nOrigin: https://search.test", "token=s3cret").status,
            303);
  EXPECT_EQ(ask("POST /session", "Host: other.test\r\nOrigin: http://other.test", "token=s3cret").status,
            403);
}

TEST_F(Standards, APreflightIsGrantedItsHeaders) {
  crawl();
  start({"--allow-origin", "https://a.test"});
  const std::string asked =
      "\r\nAccess-Control-Request-Method: GET\r\nAccess-Control-Request-Headers: x-trace";
  const HttpResponse granted = ask("OPTIONS /api/search", "Origin: https://a.test" + asked);
  EXPECT_EQ(granted.status, 204);
  EXPECT_EQ(granted.headers.get("Access-Control-Allow-Headers"), "x-trace");
  EXPECT_EQ(granted.headers.get("Access-Control-Allow-Methods"), "GET, HEAD");
  EXPECT_EQ(ask("OPTIONS /api/search", "Origin: https://b.test" + asked)
                .headers.get("Access-Control-Allow-Headers"),
            "");
}

TEST_F(Standards, AnAbsoluteTargetOverridesTheHost) {
  crawl();
  start();
  EXPECT_EQ(get(url("/api/search?q=tusks"), "Host: other.test").json()["total"], 1);
  EXPECT_THAT(get(url("?q=tusks")).body, HasSubstr("Walrus facts"));
  EXPECT_EQ(get("http://other.test/healthz").status, 403);
}

TEST_F(Standards, AClientThatExpectsContinueGetsIt) {
  crawl();
  start({"--token", "s3cret"});
  constexpr std::string_view kHeader =
      "POST /session HTTP/1.1\r\nHost: localhost\r\nExpect: 100-Continue\r\nContent-Length: ";
  Client client(port);
  client.send(std::string(kHeader) + "12\r\n\r\n");
  ASSERT_EQ(client.receive().status, 100);
  client.send("token=s3cret");
  EXPECT_EQ(client.receive().status, 303);
  client.send(std::string(kHeader) + "9000000\r\n\r\n");
  EXPECT_EQ(client.receive().status, 413);
}

}  // namespace
}  // namespace ragno::test
