#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "base/descriptor.hpp"
#include "base/time.hpp"
#include "crawler/http/headers.hpp"

namespace ragno::test {

/// A request that a mock site has received.
struct Hit {
  std::string path;
  Headers headers;
  Instant time;
  int socket;

  /// For answers that come in pieces. Returns false once the client has gone.
  bool send(std::string_view bytes) const;
};

/// A scripted HTTP server on loopback that can misbehave in any way, and remembers what it was asked.
/// A connection stays open after an answer that has a Content-Length and no "Connection: close".
class MockSite {
 public:
  using Handler = std::function<std::string(const Hit&)>;

  /// Answers by path; "*" answers all others, which are otherwise not found.
  explicit MockSite(const std::map<std::string, std::string>& answers = {},
                    const char* address = "127.0.0.1");
  MockSite(const MockSite&) = delete;
  MockSite& operator=(const MockSite&) = delete;
  ~MockSite();

  void set(const std::string& path, const std::string& answer);
  void on(const std::string& path, Handler handler);

  std::string url(std::string_view path = "/") const { return origin_ + std::string(path); }
  /// All of them, or those for one path.
  std::vector<Hit> hits(std::string_view path = {}) const;
  std::size_t connections() const;
  int most_in_flight() const;

 private:
  void serve(int socket);
  std::string answer(const Hit& hit);

  Descriptor listener_;
  std::string origin_;
  mutable std::mutex mutex_;
  std::map<std::string, Handler> handlers_;
  std::vector<Hit> hits_;
  int in_flight_ = 0;
  int most_in_flight_ = 0;
  std::vector<Descriptor> sockets_;
  std::vector<std::jthread> threads_;
  std::jthread acceptor_;
};

/// `headers` are whole lines. They take the place of the HTML Content-Type if they name one, or are "-".
std::string reply(std::string_view body, std::string_view headers = "", int status = 200);
std::string status(int code, std::string_view headers = "");
std::string redirect(std::string_view target, std::string_view headers = "");
std::string plain(std::string_view text);

/// A loopback URL at which nothing listens.
std::string dead_url(const char* address = "127.0.0.9");

/// A handler whose answer comes a byte at a time, for a minute.
std::string drip(const Hit& hit);

/// Made-up words that are the same for one seed, and different for another.
std::string filler(std::string_view seed, int words = 30);
/// A page with `content` after some filler that follows from it.
std::string html(std::string_view content);
std::string page(std::string_view content, std::string_view headers = "");
std::string links(const std::vector<std::string>& hrefs);

}  // namespace ragno::test
