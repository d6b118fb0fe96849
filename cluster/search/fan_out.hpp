#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/time.hpp"
#include "base/url.hpp"

namespace ragno {

/// Posts to many servers at once, and keeps the connections. For one thread at a time.
class FanOut {
 public:
  struct Reply {
    long status = 0;   ///< Zero if there was no whole answer.
    std::string body;  ///< Or else why not.
  };

  FanOut();
  FanOut(const FanOut&) = delete;
  FanOut& operator=(const FanOut&) = delete;
  ~FanOut();

  /// Returns a reply for each URL, within `patience`.
  std::vector<Reply> post_json(const std::vector<Url>& urls, const std::string& body, Duration patience);

 private:
  struct Curl;
  std::unique_ptr<Curl> curl_;
};

}  // namespace ragno
