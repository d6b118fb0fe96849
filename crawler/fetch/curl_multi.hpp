#pragma once

#include <deque>
#include <functional>
#include <unordered_map>

#include <curl/curl.h>

#include "base/handle.hpp"
#include "crawler/fetch/event_loop.hpp"

namespace ragno {

/// Drives libcurl's multi socket interface from the event loop, within a bandwidth cap.
class CurlMulti {
 public:
  /// Called from the loop, outside any call into curl. The transfer is still added.
  using OnFinished = std::function<void(CURL*, CURLcode)>;

  CurlMulti(EventLoop& loop, std::size_t connections, std::size_t bytes_a_second, OnFinished on_finished);

  CURLM* handle() const { return multi_.get(); }

  /// Counts received bytes against the cap. While it is exceeded no socket is read, so TCP slows the senders.
  void charge(std::size_t bytes);
  std::size_t bytes_received() const { return bytes_received_; }
  bool is_throttled() const { return !deferred_.empty() || SteadyClock::now() < paid_at_; }
  /// For how long in all the cap has held transfers up.
  SteadyClock::duration time_throttled() const { return throttled_; }

 private:
  struct Socket {
    SocketWatch watch;
    int interest;
  };

  static int on_socket_change(CURL* easy, curl_socket_t socket, int interest, void* self, void* socket_data);
  static int on_timer_change(CURLM* multi, long milliseconds, void* self);
  void on_ready(curl_socket_t socket, SocketWatch::Direction direction);
  void read_deferred();
  void act(curl_socket_t socket, int events);
  void rearm(curl_socket_t socket);

  EventLoop& loop_;
  OnFinished on_finished_;
  std::size_t bytes_a_second_;
  std::size_t bytes_received_ = 0;
  Instant paid_at_;
  SteadyClock::duration throttled_{};
  std::deque<curl_socket_t> deferred_;
  std::unordered_map<curl_socket_t, Socket> sockets_;
  Timer curl_timer_;
  Timer throttle_timer_;
  Handle<CURLM, curl_multi_cleanup> multi_;  // Last, because its clean-up calls back.
};

}  // namespace ragno
