#pragma once

#include <string_view>

/// The values of `url.state`.
namespace ragno::state {

inline constexpr std::string_view kQueued = "queued";
inline constexpr std::string_view kOk = "ok";
inline constexpr std::string_view kRedirect = "redirect";
inline constexpr std::string_view kFailed = "failed";
inline constexpr std::string_view kSkipped = "skipped";

}  // namespace ragno::state
