#pragma once

#include <functional>

#include "crawler/http/http.hpp"

namespace ragno {

/// A source of pages. It answers requests asynchronously, on the crawler's event loop. Destroying it abandons
/// the requests in flight.
class Fetcher {
 public:
  using OnResponse = std::function<void(Response)>;

  Fetcher() = default;
  Fetcher(const Fetcher&) = delete;
  Fetcher& operator=(const Fetcher&) = delete;
  virtual ~Fetcher() = default;

  /// Calls `done` exactly once, however the request ends, and never from within this call.
  virtual void fetch(Request request, OnResponse done) = 0;
  /// Whether the limits on requests, bandwidth and memory leave room for one more request.
  virtual bool has_room() const = 0;
};

}  // namespace ragno
