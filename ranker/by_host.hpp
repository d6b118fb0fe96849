#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "ranker/solve/measure.hpp"

namespace ragno {

struct HostScore {
  std::string host;
  double score = 0;
  std::size_t pages = 0;
};

/// Adds up pages' scores by host. Spam mass, which is a share, is averaged instead.
class HostTotals {
 public:
  explicit HostTotals(Measure measure) : measure_(measure) {}

  /// A name that is no URL counts under what stands before its first slash.
  void add(std::string_view name, double score);

  std::vector<HostScore> best(std::size_t most) const;

 private:
  Measure measure_;
  std::map<std::string, HostScore> hosts_;
};

}  // namespace ragno
