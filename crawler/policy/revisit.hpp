#pragma once

#include <algorithm>
#include <chrono>
#include <optional>

#include "base/time.hpp"
#include "crawler/options.hpp"

namespace ragno {

/// How long until a new page is due again: a tenth of the time that it has stood unchanged, which is the
/// guess that HTTP caches make (RFC 9111 §4.2.2), and a day at most.
inline Duration first_interval(const RevisitOptions& options, std::optional<Duration> age) {
  constexpr Duration kDay = std::chrono::days(1);
  return std::clamp(age ? std::min(*age / 10, kDay) : kDay, options.shortest, options.longest);
}

/// The interval shrinks after a change and grows after none, so it settles near the page's own rhythm.
inline Duration next_interval(const RevisitOptions& options, Duration last, bool changed) {
  return std::clamp(changed ? last / 2 : last * 3 / 2, options.shortest, options.longest);
}

}  // namespace ragno
