#pragma once

#include <array>
#include <map>
#include <mutex>
#include <string>

#include "reports/status.hpp"

namespace ragno {

/// Counts requests, on any thread.
class Metrics {
 public:
  /// `route` must come from a fixed list, and outlive this.
  void count(std::string_view route, int status, double seconds);

  /// In Prometheus's text format, with the crawl's figures if there is one.
  std::string report(const std::optional<Status>& status) const;

 private:
  static constexpr std::array kBounds{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 5.0};

  struct Route {
    std::map<int, std::size_t> by_status;
    std::array<std::size_t, kBounds.size()> within{};
    double seconds = 0;
    std::size_t requests = 0;
  };

  mutable std::mutex mutex_;
  std::map<std::string_view, Route> routes_;
};

}  // namespace ragno
