#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "base/time.hpp"
#include "server/http/message.hpp"

namespace ragno::http {

struct Limits {
  std::uint32_t header_bytes = 32'000;
  std::size_t body_bytes = 64'000;
  std::size_t connections = 1000;
  Duration patience = std::chrono::seconds(15);  ///< For a whole request to arrive, or an answer to be taken.
  Duration grace = std::chrono::seconds(3);      ///< The same, once the server is stopping.
};

/// To be called once, from any thread.
using Reply = std::function<void(Response)>;
/// Runs on the listener's one thread, so it must hand slow work to others.
using Handler = std::function<void(Request, Reply)>;

/// HTTP/1.1 on Boost.Beast. No client can make another wait: at the limit of connections, the one that has
/// been silent longest makes room.
class Listener {
 public:
  /// `address` is "HOST:PORT", and port 0 picks a free one. Throws InputError or Error if it cannot listen.
  Listener(std::string_view address, const Limits& limits);
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener();

  bool is_on_loopback() const;
  /// Where a browser on this machine finds it, without the last slash.
  std::string origin() const;

  /// Serves until SIGINT or SIGTERM, which calls `on_stop`, and then finishes the requests that have begun.
  void run(Handler handler, std::function<void()> on_stop);

 private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace ragno::http
