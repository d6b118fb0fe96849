#pragma once

#include <functional>
#include <memory>

#include "base/time.hpp"

namespace ragno {

/// The crawler's Boost.Asio loop, behind a header that is cheap to include. Only `post` is thread-safe.
/// An exception from a handler leaves through `run`.
class EventLoop {
 public:
  EventLoop();
  ~EventLoop();

  /// Runs handlers until `stop`.
  void run();
  void stop();
  void post(std::function<void()> handler);

 private:
  friend class Timer;
  friend class SocketWatch;
  struct State;
  std::unique_ptr<State> state_;
};

/// Calls its handler when it is due, and never after it was destroyed. The handler may destroy it.
class Timer {
 public:
  Timer(EventLoop& loop, std::function<void()> handler);

  /// Replaces any earlier setting.
  void set(Instant due);
  void set(Duration wait) { set(SteadyClock::now() + wait); }
  void cancel();

 private:
  struct State;
  std::shared_ptr<State> state_;
};

/// Reports when a socket that somebody else owns is ready. Destroy it before the socket is closed.
class SocketWatch {
 public:
  enum Direction : unsigned char { readable, writable };

  SocketWatch(EventLoop& loop, int socket, std::function<void(Direction)> handler);

  /// Asks for one call of the handler. Asking again before it comes changes nothing.
  void await(Direction direction);

 private:
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace ragno
