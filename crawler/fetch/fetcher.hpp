#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "crawler/fetch/event_loop.hpp"
#include "crawler/http/http.hpp"
#include "crawler/options.hpp"
#include "crawler/policy/address_guard.hpp"

namespace ragno {

/// Many requests at once, over connections that are kept alive. Cookies last as long as the fetcher.
/// Destroying it abandons what is in flight.
class Fetcher {
 public:
  using OnResponse = std::function<void(Response)>;

  /// Credentials, custom headers and the cookie file go only to the origins of `trusted`; credentials
  /// within one of those URLs go only to its own. Throws InputError for an unusable setting.
  Fetcher(EventLoop& loop, FetchOptions options, AddressGuard& guard, const std::vector<Url>& trusted);
  ~Fetcher();

  /// `done` is called once, later, from the loop, however the request ends.
  void fetch(Request request, OnResponse done);

  /// Whether the limits on requests, bandwidth and memory leave room for one more.
  bool has_room() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace ragno
