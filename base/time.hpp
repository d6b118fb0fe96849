#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace ragno {

using Duration = std::chrono::milliseconds;
/// Calendar time, for what is stored.
using Timestamp = std::chrono::sys_time<Duration>;
/// For waiting and measuring: it does not jump when the calendar clock is set.
using SteadyClock = std::chrono::steady_clock;
using Instant = SteadyClock::time_point;

inline Timestamp now() { return std::chrono::floor<Duration>(std::chrono::system_clock::now()); }

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(SteadyClock::now() - start_).count(); }

 private:
  Instant start_ = SteadyClock::now();
};

/// As in "2024-03-09T17:05:00Z".
std::string format_timestamp(Timestamp time);

/// Reads the W3C profile of ISO 8601, from "2024-03" to "2024-03-09T18:05:00.5+01:00".
std::optional<Timestamp> parse_timestamp(std::string_view text);

}  // namespace ragno
