#pragma once

#include "tests/cli/cli.hpp"
#include "tests/support/http_client.hpp"

namespace ragno::test {

inline constexpr std::string_view kBearer = "Authorization: Bearer s3cret";

/// A running `ragno serve`, and a small site for it to search, one of whose pages is full of markup.
struct Served : Cli {
  void crawl() const { ASSERT_EQ(ragno({"run", site.url()}).status, 0); }

  /// Adds a folder with an English page of three sections, and another with an Italian page.
  void add_manual() {
    site.set("/", reply("<title>Home</title>" + links({"/a", "/b", "/odd", "/guide/otters", "/it/lontre"})));
    site.set("/guide/otters",
             reply("<html lang=en><title>Otters</title><h1>Otters</h1><p>" + filler("c") +
                   "<h2 id=food>Urchin &lt;b&gt;meals</h2><p>An otter cracks an urchin on a stone. " +
                   filler("d") + "<h2 id=kelp>Urchin barrens</h2><p>Each urchin eats kelp. " + filler("e")));
    site.set("/it/lontre",
             reply("<html lang=it><title>Lontre</title><p>La lontra mangia il riccio di mare, che in "
                   "inglese si chiama urchin, e poi dorme tranquilla sulla schiena tra le alghe."));
  }

  void start(Strings flags = {}) {
    flags.insert(flags.begin(), {"serve", "--listen", "127.0.0.1:0"});
    server.emplace(command(std::move(flags)));
    port = wait_for_port(*server);
  }

  HttpResponse ask(std::string_view line, std::string_view headers = "", std::string_view body = "") const {
    return Client(port).ask(line, headers, body);
  }
  HttpResponse get(const std::string& target, std::string_view headers = "") const {
    return ask("GET " + target, headers);
  }
  std::string url(std::string_view target) const {
    return fmt::format("http://127.0.0.1:{}{}", port, target);
  }

  MockSite site{
      {{"/", reply("<title>Home</title>" + links({"/a", "/b", "/odd", "/copy", "/gone"}))},
       {"/a", reply("<title>Walrus facts</title>walrus tusks " + filler("a") + links({"/b"}))},
       {"/copy", reply("<title>Walrus facts</title><!-- 2 -->walrus tusks " + filler("a") + links({"/b"}))},
       {"/b", reply("<title>Seals</title>a walrus and a seal " + filler("b"))},
       {"/odd", reply("<title>&lt;img src=x onerror=alert(1)&gt; {{q}}</title>caffè narwhal "
                      "\"'&lt;script&gt;alert(2)&lt;/script&gt;")}}};
  std::optional<Process> server;
  int port = 0;
};

}  // namespace ragno::test
