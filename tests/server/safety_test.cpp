#include <csignal>

#include "schema/transaction.hpp"
#include "tests/server/served.hpp"

namespace ragno::test {
namespace {

using Safety = Served;
using testing::Not;

TEST_F(Safety, CrawledAndTypedTextIsEscaped) {
  crawl();
  start({"--token", "s3cret"});
  for (const std::string& target :
       Strings{"/?q=narwhal", "/?q=%22%3E%3Cimg+src%3Dx%3E%FF%00&site=%3Cimg+src%3Dx",
               "/page?url=" + site.url("/odd"), "/page?url=" + site.url(), "/page?url=%3Cimg+src%3Dx%3E",
               "/overview"}) {
    const HttpResponse response = get(target);
    EXPECT_THAT(response.body, testing::AllOf(HasSubstr("&lt;img src=x"), Not(HasSubstr("<img src=x")),
                                              Not(HasSubstr("<script>"))))
        << target;
    EXPECT_THAT(std::string(response.headers.get("Content-Security-Policy")),
                testing::StartsWith("default-src 'none'; script-src 'self';"));
  }
  EXPECT_EQ(get("/api/search?q=%FF").json()["query"], "\uFFFD");
}

TEST_F(Safety, ChangesNeedTheToken) {
  crawl();
  start();
  EXPECT_EQ(ask("POST /api/rank", "Authorization: Bearer ").status, 403);
  EXPECT_EQ(ask("POST /session", "", "token=").status, 403);
  start({"--token-file", saved("s3cret\r\n")});
  for (const char* header :
       {"", "Authorization: Bearer s3cre", "Authorization: Bearer s3crets3cret", "Cookie: ragno_session="}) {
    EXPECT_EQ(ask("POST /api/rank", header).status, 401) << header;
    EXPECT_EQ(ask("POST /overview", header, "action=rank").status, 401) << header;
  }
  EXPECT_EQ(get("/api/rank", kBearer).status, 405);
  EXPECT_EQ(ask("POST /api/rank", std::string(kBearer) + "\r\nOrigin: https://other.test").status, 403);
  EXPECT_EQ(ask("POST /api/rank", kBearer).status, 202);

  const std::string session =
      "Cookie: " +
      std::string(cut(ask("POST /session", "", "token=s3cret").headers.get("Set-Cookie"), ';').first);
  EXPECT_THAT(get("/overview", session).body, HasSubstr("Rank again"));
  ask("POST /session", session);
  EXPECT_EQ(ask("POST /api/rank", session).status, 401);
}

TEST_F(Safety, OnLoopbackForeignHostsAndOriginsAreRefused) {
  crawl();
  start({"--allow-origin", "https://mine.test/"});
  for (const char* header : {"Host: other.test", "Host: 127.0.0.1.other.test", "Origin: https://other.test",
                             "Origin: null", "Origin: http://127.0.0.1:1"})
    EXPECT_EQ(get("/api/search?q=a", header).status, 403) << header;
  EXPECT_EQ(get("/api/search?q=a", "Host: localhost:80").status, 200);
  EXPECT_EQ(get("/api/search?q=a", "Origin: https://mine.test").headers.get("Access-Control-Allow-Origin"),
            "https://mine.test");
  EXPECT_EQ(get("/api/status", "Origin: https://mine.test").status, 403);
  EXPECT_EQ(get("/api/search?q=a&order=lsi", "Sec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: image").status,
            400);
}

TEST_F(Safety, APublicServersOverviewNeedsTheToken) {
  crawl();
  start({"--token", "s3cret", "--public-url", "https://search.test"});
  EXPECT_EQ(get("/?q=walrus", "Host: search.test").status, 200);
  EXPECT_EQ(get("/api/search?q=walrus&order=lsi").status, 400) << "a visitor must not start its build";
  for (const char* target : {"/overview", "/overview/progress", "/overview/plot?kind=spy",
                             "/overview/report?kind=broken", "/api/status"}) {
    EXPECT_EQ(get(target).status, 401) << target;
    EXPECT_EQ(get(target, kBearer).status, 200) << target;
  }
}

TEST_F(Safety, RequestsOverALimitAreRejected) {
  crawl();
  start({"--search-time", "0"});
  EXPECT_EQ(get("/?q=" + std::string(100'000, 'a')).status, 431);
  EXPECT_EQ(ask("POST /session", "", std::string(70'000, 'a')).status, 413);
  EXPECT_THAT(get("/api/search?q=" + std::string(9000, 'a')).body, HasSubstr("limit of 8000 bytes"));
  EXPECT_THAT(get("/api/search?q=a&offset=1001").body, HasSubstr("limit of 1000"));
  EXPECT_EQ(get("/api/search?q=walrus").status, 503);
  EXPECT_EQ(get("/../etc/passwd").status, 404);
  Client trailing(port);
  trailing.send("POST /session HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n0\r\nX: " +
                std::string(70'000, 'a') + "\r\n\r\n");
  EXPECT_EQ(trailing.receive().status, 431);
  Client garbage(port);
  garbage.send("\x16\x03\x01 hello\r\n\r\n");
  EXPECT_EQ(garbage.receive().status, 400);
}

TEST_F(Safety, SlowClientsDoNotBlockOthers) {
  crawl();
  start({"--max-connections", "20"});
  std::vector<Client> slow;
  for (int i = 0; i < 50; ++i) slow.emplace_back(port).send("GET / HTTP/1.1\r\nHo");
  const Stopwatch clock;
  EXPECT_EQ(get("/api/search?q=walrus").status, 200);
  EXPECT_EQ(slow.front().receive().status, 0) << "the oldest made room";
  EXPECT_LT(clock.seconds(), 14) << "it did not wait for their timeout of 15 s";
}

TEST_F(Safety, SigtermFinishesTheRequestsInFlight) {
  crawl();
  start();
  Client idle(port);
  Client in_flight(port);
  in_flight.send("GET /api/search?q=walrus HTTP/1.1\r\n");
  EXPECT_EQ(idle.ask("GET /healthz").status, 200);
  server->signal(SIGTERM);
  EXPECT_EQ(idle.receive().status, 0);
  in_flight.send("Host: localhost\r\n\r\n");
  EXPECT_EQ(in_flight.receive().json()["total"], 2);
  EXPECT_EQ(server->wait().status, 0);
}

TEST_F(Safety, ProfilesAreOffUnlessTurnedOn) {
  crawl();
  start();
  EXPECT_EQ(get("/api/search?q=walrus&profile=me", "Cookie: ragno_profile=" + std::string(32, 'a')).status,
            200);
  EXPECT_EQ(ask("POST /profile", "", "action=start").status, 404);
  EXPECT_THAT(json({"profile", "list"})["profiles"], IsEmpty());
  start({"--profiles"});
  EXPECT_EQ(get("/go?url=https://other.test/").status, 404);
  EXPECT_EQ(get("/go?url=" + site.url("/b")).headers.get("Location"), site.url("/b"));

  Database writer(db);
  writer.run("UPDATE url SET text = text || '#/guide' WHERE text = ?", site.url("/b"));
  EXPECT_EQ(get("/go?url=" + site.url("/b%23/guide")).headers.get("Location"), site.url("/b"));
  const WriteTransaction held(writer);
  EXPECT_EQ(get("/api/search?q=walrus&profile=me").status, 200);
}

TEST_F(Safety, AnInvalidSettingIsRejectedAtStartup) {
  start();
  expect_refusal({"serve", "--listen", fmt::format("127.0.0.1:{}", port)}, 1, "Name another address");
  expect_refusal({"serve", "--listen", "nowhere"}, 2, "not an IP address with a port");
  expect_refusal({"serve", "--config", saved("[[job]]\nrun = 'rank'\ncron = '61 * * * *'")}, 2,
                 "line 3, cron: '61' is no minute");
  db = saved("not a database, but long enough to be taken for one");
  expect_refusal({"serve", "--listen", "127.0.0.1:0"}, 2, "not a Ragno database");
}

}  // namespace
}  // namespace ragno::test
