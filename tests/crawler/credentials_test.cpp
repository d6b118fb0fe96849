// HTTPS, authentication and proxies, all against servers that the tests start on loopback.

#include <array>
#include <filesystem>

#include <arpa/inet.h>
#include <fmt/format.h>
#include <poll.h>

#include "crawler/fetch/cookie_file.hpp"
#include "crawler/seed_file.hpp"
#include "tests/support/http_client.hpp"
#include "tests/support/program.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

TEST(Credentials, GoToTheSeedsOriginOnlyAndAreNeverStored) {
  const MockSite other({{"/", page("other")}, {"/x", page("x")}});
  MockSite site({{"/away", redirect(other.url("/x"))}});
  site.on("/", [&](const Hit& hit) {
    const bool is_known = hit.headers.get("Authorization") == "Basic bWU6czNjcmV0" &&
                          hit.headers.get("X-Key") == "s3cret" && hit.headers.get("Cookie") == "id=s3cret";
    return is_known ? page(links({other.url(), "/away"})) : status(401);
  });
  TestCrawl crawl(site);
  EXPECT_EQ(crawl.run().outcome_of("/"), "failed: HTTP 401");

  crawl.options.seeds = {Url::from_user("http://me:s3cret@" + site.url().substr(7))};
  crawl.options.scope.kind = ScopeKind::any;
  crawl.options.fetch.headers = {"X-Key: s3cret"};
  crawl.options.fetch.cookie_file = saved("127.0.0.1\tFALSE\t/\tFALSE\t0\tid\ts3cret\n");
  EXPECT_EQ(crawl.run().nodes().size(), 3U);
  for (const Hit& hit : other.hits())
    EXPECT_EQ(hit.headers.only({"Authorization", "X-Key", "Cookie"}).lines(), "") << hit.path;
  EXPECT_FALSE(contains(contents_of(crawl.db.path()) + contents_of(crawl.db.path() + "-wal"), "s3cret"));
}

TEST(Credentials, AHeaderCannotSmuggleAnother) {
  const MockSite site;
  TestCrawl crawl(site);
  crawl.options.fetch.headers = {"X-A: 1\r\nX-B: s3cret"};
  EXPECT_EQ(message_of([&] { crawl.run(); }), "--header takes one line such as 'Name: value'");
}

TEST(UserFiles, CookieFilesAreReadInCommonVariants) {
  EXPECT_THAT(
      read_cookie_file(saved(as_utf16("# Netscape\r\n\r\n#HttpOnly_.a.test  true  /  False  9900000000.5  id "
                                      " x y\r\na.test\tFALSE\t/\tTRUE\t\tempty\t\r\n"))),
      ElementsAre(".a.test\tTRUE\t/\tFALSE\t9900000000\tid\tx y", "a.test\tFALSE\t/\tTRUE\t0\tempty\t"));
  EXPECT_THAT(message_of([] { read_cookie_file(saved("a.test:81 FALSE / FALSE 1000 id x")); }),
              HasSubstr("still valid"));
  EXPECT_THAT(message_of([] { read_cookie_file(saved("\nid=s3cret")); }),
              testing::AllOf(HasSubstr("line 2"), testing::Not(HasSubstr("s3cret"))));
}

TEST(UserFiles, SeedFilesAreReadInCommonVariants) {
  for (const std::string& bytes :
       {std::string("# mine\n https://a.test/x,y \n\nb.test # no scheme"),
        as_utf16("https://a.test/x,y\r\nb.test\r\n"),
        std::string("My sites\n\nName;URL\nA;\"https://a.test/x,y\"\n;\nB;b.test\n"),
        std::string("url,note\n\"https://a.test/x,y\",one\nb.test,two\n")}) {
    EXPECT_THAT(read_seed_file(saved(bytes)),
                ElementsAre(Url::from_user("a.test/x,y"), Url::from_user("b.test")))
        << bytes;
  }
  EXPECT_THAT(message_of([] { read_seed_file(saved("http://a.test, http://b.test\n")); }),
              HasSubstr("two URLs"));
  EXPECT_THAT(message_of([] { read_seed_file(saved("a.test\nftp://b.test\n")); }), HasSubstr("line 2"));
}

Descriptor connected_to(std::uint16_t port) {
  Descriptor socket(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
  return ::connect(socket.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0
             ? std::move(socket)
             : Descriptor();
}

/// Runs nghttpd, which speaks only HTTP/2 over TLS, with a self-signed certificate.
struct Https : testing::Test {
  void SetUp() override {
    const std::string key = new_path();
    make_certificate(key, certificate);
    const std::filesystem::path folder = new_path();
    std::filesystem::create_directory(folder);
    std::filesystem::rename(saved(html(links({"b.html"}))), folder / "index.html");
    std::filesystem::rename(saved(html("b")), folder / "b.html");
    server.emplace(Strings{"/usr/sbin/nghttpd", "--address=127.0.0.1", "--htdocs=" + folder.string(),
                           std::to_string(port), key, certificate});
    ASSERT_TRUE(eventually([&] { return static_cast<bool>(connected_to(port)); }));
    crawl.options.seeds = {Url::from_user(fmt::format("127.0.0.1:{}", port))};
  }

  int port = free_port();
  std::string certificate = new_path();
  std::optional<Process> server;
  MockSite proxy;
  TestCrawl crawl{proxy};
};

TEST_F(Https, IsVerified) {
  EXPECT_THAT(explain_empty_crawl(crawl.run().db, crawl.result),
              testing::AllOf(HasSubstr("certificate not trusted"), HasSubstr("--ca-file")));
  crawl.options.fetch.ca_file = certificate;
  EXPECT_EQ(crawl.run().nodes().size(), 2U);

  const std::string other_name = fmt::format("https://localhost:{}/", port);
  crawl.options.seeds = {Url::from_user(other_name)};
  EXPECT_THAT(crawl.run().outcome_of(other_name), HasSubstr("certificate not trusted"));
}

TEST_F(Https, GoesThroughATunnel) {
  proxy.on(fmt::format("127.0.0.1:{}", port), [this](const Hit& hit) {
    const Descriptor server_side = connected_to(port);
    hit.send("HTTP/1.1 200 X\r\n\r\n");
    std::array<pollfd, 2> ends{{{hit.socket, POLLIN, 0}, {server_side.get(), POLLIN, 0}}};
    std::array<char, 4096> buffer{};
    while (::poll(ends.data(), 2, 10'000) > 0) {
      const int from = ends[0].revents != 0 ? 0 : 1;
      const ssize_t count = ::recv(ends[from].fd, buffer.data(), buffer.size(), 0);
      if (count <= 0 || ::send(ends[1 - from].fd, buffer.data(), count, MSG_NOSIGNAL) != count) break;
    }
    return "";
  });
  crawl.options.fetch.ca_file = certificate;
  crawl.options.fetch.proxy = proxy.url();
  crawl.options.fetch.headers = {"X-Key: s3cret"};
  EXPECT_EQ(crawl.run().nodes().size(), 2U);
  EXPECT_EQ(proxy.hits().at(0).headers.get("X-Key"), "");
}

TEST(Proxy, AMistypedUrlDoesNotLeakThePassword) {
  const MockSite site;
  TestCrawl crawl(site);
  crawl.options.fetch.proxy = "htp://me:s3cret@" + site.url().substr(7);
  EXPECT_THAT(crawl.run().outcome_of("/"),
              testing::AllOf(HasSubstr("proxy failure"), testing::Not(HasSubstr("s3cret"))));
}

TEST(Proxy, CarriesEveryRequestWithItsOwnCredentials) {
  const MockSite site;
  MockSite proxy;
  proxy.set(site.url(), page("through the proxy"));
  TestCrawl crawl(site);
  crawl.options.fetch.proxy = "http://me:s3cret@" + proxy.url().substr(7);
  EXPECT_THAT(crawl.run().found("proxy"), ElementsAre("/"));
  EXPECT_EQ(proxy.hits().at(0).headers.get("Proxy-Authorization"), "Basic bWU6czNjcmV0");
  EXPECT_THAT(site.hits(), IsEmpty());
}

}  // namespace
}  // namespace ragno::test
