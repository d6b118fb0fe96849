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
  std::string method;

  /// Sends part of a streamed response. Returns false once the client has disconnected.
  bool send(std::string_view bytes) const;
};

/// A scripted HTTP server on loopback that can misbehave in any way, and records the requests that it
/// receives. A connection stays open after a response that has a Content-Length and no "Connection: close".
class MockSite {
 public:
  using Handler = std::function<std::string(const Hit&)>;

  /// `responses` are keyed by path. The key "*" covers all other paths, which otherwise give 404.
  explicit MockSite(const std::map<std::string, std::string>& responses = {},
                    const char* address = "127.0.0.1");
  MockSite(const MockSite&) = delete;
  MockSite& operator=(const MockSite&) = delete;
  ~MockSite();

  void set(const std::string& path, const std::string& response);
  void on(const std::string& path, Handler handler);

  std::string url(std::string_view path = "/") const { return origin_ + std::string(path); }
  /// Returns the requests for one path, or all requests if `path` is empty.
  std::vector<Hit> hits(std::string_view path = {}) const;
  std::size_t connections() const;
  int max_in_flight() const;

 private:
  void serve(int socket);
  std::string respond(const Hit& hit);

  Descriptor listener_;
  std::string origin_;
  mutable std::mutex mutex_;
  std::map<std::string, Handler> handlers_;
  std::vector<Hit> hits_;
  int in_flight_ = 0;
  int max_in_flight_ = 0;
  std::vector<Descriptor> sockets_;
  std::vector<std::jthread> threads_;
  std::jthread acceptor_;
};

/// Builds an HTTP response. `headers` are whole lines. The Content-Type is text/html, unless `headers` has
/// its own or is "-", which omits it.
std::string reply(std::string_view body, std::string_view headers = "", int status = 200);
std::string status(int code, std::string_view headers = "");
std::string redirect(std::string_view target, std::string_view headers = "");
std::string plain(std::string_view text);

/// Returns a loopback URL at which nothing listens.
std::string dead_url(const char* address = "127.0.0.9");
/// Returns a port of 127.0.0.1 on which nothing listens.
int free_port();

/// A handler that sends its response one byte at a time, for a minute.
std::string drip(const Hit& hit);

/// Returns pseudo-random words, which are the same for the same seed and differ between seeds.
std::string filler(std::string_view seed, int words = 30);
/// Returns an HTML document with `content`, after filler that is seeded by it.
std::string html(std::string_view content);
std::string page(std::string_view content, std::string_view headers = "");
std::string links(const std::vector<std::string>& hrefs);
/// Returns a PDF file of one page.
std::string pdf(std::string_view title, std::string_view text);

}  // namespace ragno::test
