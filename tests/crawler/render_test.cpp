#include <csignal>
#include <filesystem>
#include <fstream>

#include <arpa/inet.h>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include "base/url_normalisation.hpp"
#include "crawler/render/settling.hpp"
#include "search/searcher.hpp"
#include "tests/support/files.hpp"
#include "tests/support/http_client.hpp"
#include "tests/support/program.hpp"
#include "tests/support/test_crawl.hpp"

namespace ragno::test {
namespace {

using namespace std::chrono_literals;

std::string script(std::string_view text) { return reply(text, "Content-Type: text/javascript"); }
std::string json_reply(std::string_view text) { return reply(text, "Content-Type: application/json"); }

/// Returns an empty page whose script may call `show` with markup.
std::string shell(std::string_view code) {
  return reply(
      fmt::format("<!doctype html><title>App</title><div id=root></div><script>const show = (it) => "
                  "root.innerHTML = '<p>{} ' + it; {}</script>",
                  filler(code), code));
}

struct Rendering : testing::Test {
  Rendering() { crawl.options.render = {.mode = RenderMode::automatic, .has_sandbox = false}; }

  void serve_vue_app(std::string_view mode) {
    site.set("*", reply(fmt::format("<title>Shop</title><div id=app></div><script>MODE = "
                                    "'{}'</script><script src=/vue.js></script>"
                                    "<script src=/router.js></script><script src=/app.js></script>",
                                    mode),
                        "ETag: \"1\""));
    site.set("/vue.js", script(contents_of(NODE_MODULES "/vue/dist/vue.global.prod.js")));
    site.set("/router.js", script(contents_of(NODE_MODULES "/vue-router/dist/vue-router.global.prod.js")));
    site.set("/app.js", script(contents_of(fixture_path("vue_app.js"))));
    set_product("rope", "coil");
    set_product("anchor", "grease");
  }

  void set_product(const std::string& name, std::string_view care) {
    site.set("/data/" + name + ".json",
             json_reply(fmt::format(R"({{"name": "{}", "about": "{}", "care": "{} it"}})", name,
                                    filler(name, 400), care)));
  }

  MockSite site;
  TestCrawl crawl{site};
};

TEST_F(Rendering, AVueApplicationWithHistoryRoutesIsCrawledAndRevisited) {
  serve_vue_app("history");
  EXPECT_THAT(crawl.run().nodes(), ElementsAre("/", "/products/anchor", "/products/rope"));
  EXPECT_THAT(crawl.found("coil"), ElementsAre("/products/rope"));
  EXPECT_EQ(crawl.outcome_of("/old"), "merged: redirect");
  EXPECT_EQ(crawl.outcome_of("/gone"), "failed: disguised error page");
  EXPECT_EQ(site.hits("/vue.js").size(), 1U);

  set_product("rope", "splice");
  site.set("/data/anchor.json", status(503));
  EXPECT_THAT(crawl.refresh().found("splice"), ElementsAre("/products/rope"));
  EXPECT_THAT(crawl.found("grease"), ElementsAre("/products/anchor"))
      << "a failure of its data must not empty a page";

  crawl.options.render = {};
  crawl.db.execute("REPLACE INTO metadata VALUES ('browser', '/no/such/browser')");
  EXPECT_THAT(crawl.refresh().found("splice"), ElementsAre("/products/rope"))
      << "nor must the lack of a browser";
}

TEST_F(Rendering, HashRoutesArePagesAndTheirSectionsStayOnThem) {
  serve_vue_app("hash");
  EXPECT_THAT(crawl.run().nodes(), ElementsAre("/", "/#/products/anchor", "/#/products/rope"));
  EXPECT_THAT(crawl.edges(), testing::Contains("/#/products/anchor /#/products/rope"));
  EXPECT_EQ(crawl.shortened(Searcher(crawl.db).search("coil", {}).results.at(0).section.value().url),
            "/#/products/rope#care");
  EXPECT_LE(site.hits("/").size(), 3U);
}

TEST_F(Rendering, ARouteParameterMakesANewPageUnlessItOnlyScrolls) {
  site.set(
      "/",
      shell(
          R"js(show(location.hash + '<h2 id=care><a href="#/' + location.hash.slice(2) + (location.hash.includes('?') ? '&' : '?') + 'at=care">Care</a></h2><a href="#/b?at=end">b</a> <a href="#/c?id=7">c</a>'))js"));
  EXPECT_THAT(crawl.run().sql("SELECT url FROM pages ORDER BY 1"), ElementsAre("/", "/#/b", "/#/c?id=7"));
}

TEST_F(Rendering, TextThatIsLateInAShadowRootOrAlwaysChangingIsRead) {
  site.set("/", page(links({"/late", "/shadow", "/clock", "/dialog", "/poll", "/half", "/moved"})));
  site.set(
      "/late",
      shell(
          "root.innerHTML = '<nav><a href=/>Home</a></nav>Loading'; setTimeout(() => show('walrus'), 2500)"));
  site.set("/shadow", shell("show('<x-a></x-a>'); root.querySelector('x-a').attachShadow({mode: "
                            "'closed'}).innerHTML = 'otter'"));
  site.set("/clock", shell("setInterval(() => show('heron ' + Date.now()), 20)"));
  site.set("/dialog", shell("alert(1); confirm(2); show('puffin')"));
  site.set("/poll",
           shell("show('badger'); (async () => { for (;;) await fetch('/news?' + Math.random()) })()"));
  site.set("/half", shell(R"(show('\ud83d narwhal'))"));
  site.set("/moved", shell("location.href = '/late'"));
  crawl.run();
  for (const auto& [word, path] : {std::pair("walrus", "/late"),
                                   {"otter", "/shadow"},
                                   {"heron", "/clock"},
                                   {"puffin", "/dialog"},
                                   {"badger", "/poll"},
                                   {"narwhal", "/half"}})
    EXPECT_THAT(crawl.found(word), ElementsAre(path));
  EXPECT_EQ(crawl.outcome_of("/moved"), "merged: redirect");
  EXPECT_LT(site.hits().size(), 50U);
}

TEST_F(Rendering, TheBrowserReachesOnlyWhatTheCrawlerWould) {
  const MockSite other({{"*", plain("x")}}, "127.0.0.3");
  const Descriptor datagrams(::socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0));
  sockaddr_in address{AF_INET, 0, {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  ASSERT_EQ(::bind(datagrams.get(), reinterpret_cast<sockaddr*>(&address), size), 0);
  ::getsockname(datagrams.get(), reinterpret_cast<sockaddr*>(&address), &size);

  site.set("/robots.txt", plain("User-agent: *\nDisallow: /closed"));
  site.set("/worker.js", script(fmt::format("fetch('{}'); fetch('/closed')", other.url("/worker"))));
  site.on("/query",
          [](const Hit& hit) { return json_reply(fmt::format(R"("{}")", hit.headers.get("X-Token"))); });
  site.set("/", shell(fmt::format(R"js(
    const other = '{}';
    for (const url of ['/closed', '/logout', other + '/a']) fetch(url).catch(() => 0);
    for (const method of ['PUT', 'DELETE']) fetch('/write', {{method}}).catch(() => 0);
    fetch('/write', {{method: 'POST', body: '{{"query": "mutation {{ erase }}"}}'}}).catch(() => 0);
    navigator.sendBeacon('/write', 'x');
    new Image().src = '/picture';
    new WebSocket(other.replace('http', 'ws'));
    new Worker('/worker.js'); new SharedWorker('/worker.js'); navigator.serviceWorker.register('/worker.js').catch(() => 0);
    open(other + '/popup');
    document.head.insertAdjacentHTML('beforeend', `<link rel=preconnect href=${{other}}><link rel=prefetch href=${{other}}/p>`);
    document.body.insertAdjacentHTML('beforeend', `<iframe src=${{other}}/frame></iframe>`);
    const peer = new RTCPeerConnection({{iceServers: [{{urls: 'stun:127.0.0.1:{}'}}, {{urls: other.replace('http://', 'turn:') + '?transport=tcp', username: 'a', credential: 'b'}}]}});
    peer.createDataChannel('a'); peer.setLocalDescription();
    fetch('/query', {{method: 'POST', headers: {{'X-Token': 'walrus'}}}}).then((it) => it.json()).then((it) => setTimeout(show, 900, it));
  )js",
                                  other.url(""), ntohs(address.sin_port))));
  crawl.options.fetch.credentials = "ann:secret";
  EXPECT_THAT(crawl.run().found("walrus"), ElementsAre("/"));
  EXPECT_FALSE(site.hits("/query").at(0).headers.get("Authorization").empty());
  for (const char* path : {"/closed", "/logout", "/write", "/picture"})
    EXPECT_THAT(site.hits(path), IsEmpty()) << path;
  EXPECT_EQ(other.connections(), 0U);
  char byte = 0;
  EXPECT_EQ(::recv(datagrams.get(), &byte, 1, 0), -1);
}

TEST_F(Rendering, AScriptFromAnotherHostIsUsedIfAllowedAndItsLackIsToldIfNot) {
  const MockSite cdn({{"/lib.js", script("document.body.innerHTML = 'walrus " + filler("lib") + "'")}},
                     "127.0.0.3");
  site.set("/", reply("<body><script src=" + cdn.url("/lib.js") + "></script>"));
  EXPECT_THAT(crawl.run().outcome_of("/"), HasSubstr("lib.js: private address"));
  crawl.options.allow_private = true;
  crawl.options.fetch.credentials = "ann:secret";
  EXPECT_THAT(crawl.refresh().found("walrus"), ElementsAre("/"));
  EXPECT_EQ(cdn.hits("/lib.js").at(0).headers.get("Authorization"), "");
}

TEST_F(Rendering, APageThatHangsOrEatsMemoryCostsOnlyItself) {
  site.set("/", page(links({"/stuck", "/greedy", "/fine"})));
  site.set("/stuck", shell("for (;;);"));
  site.set(
      "/greedy",
      shell("const all = []; for (let i = 0; i < 20; ++i) all.push(new Uint8Array(5e7).fill(1)); for (;;);"));
  site.set("/fine", shell("show('walrus')"));
  EXPECT_THAT(crawl.run().found("walrus"), ElementsAre("/fine"));
  EXPECT_THAT(crawl.outcome_of("/stuck"), HasSubstr("not rendered: it keeps the browser busy"));
  EXPECT_THAT(crawl.outcome_of("/greedy"), HasSubstr("takes more than"));
}

TEST_F(Rendering, AShellThatWasStoredWithoutABrowserIsRenderedByTheNextCrawl) {
  site.on("/", [](const Hit& hit) {
    return hit.headers.get("If-None-Match").empty()
               ? reply("<body><script src=/a.js></script>", "ETag: \"1\"")
               : status(304);
  });
  site.set("/a.js", script("document.body.innerHTML = 'walrus " + filler("a") + "'"));
  const RenderOptions with_browser = std::exchange(crawl.options.render, {RenderMode::never});
  EXPECT_THAT(crawl.run().outcome_of("/"), HasSubstr("JavaScript shell"));
  crawl.options.render = with_browser;
  EXPECT_THAT(crawl.run().found("walrus"), ElementsAre("/"));
}

TEST_F(Rendering, AProgramThatIsNoBrowserIsNamed) {
  site.set("/", shell("show('walrus')"));
  crawl.options.render.browser = "/bin/false";
  EXPECT_THAT(crawl.run().result.why_unrendered, HasSubstr("/bin/false does not start"));
  EXPECT_THAT(crawl.outcome_of("/"), HasSubstr("JavaScript shell"));
}

TEST_F(Rendering, NoBrowserOutlivesAKilledCrawler) {
  site.set("/", shell("fetch('/started'); setTimeout(() => { for (;;); }, 100)"));
  const std::string temporary = new_path();
  std::filesystem::create_directory(temporary);
  const auto is_browser_running = [&] {
    return std::ranges::any_of(std::filesystem::directory_iterator("/proc"), [&](const auto& process) {
      std::string command;
      std::getline(std::ifstream(process.path() / "cmdline"), command);
      return contains(command, "--user-data-dir=" + temporary);
    });
  };
  Process ragno({"env", "TMPDIR=" + temporary, "ragno", "crawl", site.url(), "--db", new_path(".db"),
                 "--render", "auto", "--no-browser-sandbox"});
  ASSERT_TRUE(eventually([&] { return !site.hits("/started").empty(); }));
  ASSERT_TRUE(is_browser_running());
  ragno.signal(SIGKILL);
  EXPECT_TRUE(eventually([&] { return !is_browser_running() && std::filesystem::is_empty(temporary); }));
}

TEST(Settling, WaitsForResponsesTimersAndTextButNotForEver) {
  EXPECT_TRUE(has_settled({.is_loaded = true, .has_text = true, .has_timer = true, .quiet = 200ms}));
  EXPECT_FALSE(has_settled(
      {.is_loaded = true, .has_text = true, .awaits_response = true, .quiet = 1min, .own_time = 1min}));
  EXPECT_FALSE(has_settled({.is_loaded = true, .has_text = true, .has_short_timer = true, .quiet = 200ms}));
  EXPECT_FALSE(has_settled({.is_loaded = true, .has_timer = true, .quiet = 3s, .own_time = 3s}));
  EXPECT_TRUE(has_settled({.has_text = true, .own_time = 3s}));
}

TEST(Routes, KeepWhatChoosesAPage) {
  for (const auto& [given, kept] : {std::pair("#/a?id=top&page=2#x", "#/a?page=2"),
                                    {"#!b", "#!b"},
                                    {"#/", ""},
                                    {"#!", ""},
                                    {"#/?id=top", ""},
                                    {"#top", ""}})
    EXPECT_EQ(routed_url(Url::from_user(std::string("a.test/") + given), "id").text(),
              std::string("https://a.test/") + kept);
}

}  // namespace
}  // namespace ragno::test
