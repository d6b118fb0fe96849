#pragma once

// Quantities as people write and read them. The parsers throw InputError.

#include <cstdint>
#include <string>
#include <string_view>

#include "base/time.hpp"

namespace ragno {

inline constexpr std::size_t kKilobyte = 1000;
inline constexpr std::size_t kMegabyte = 1000 * kKilobyte;

/// "250ms", "2s", "15m", "6h" or "7d"; a bare number is seconds.
Duration parse_duration(std::string_view text);
/// "500KB" or "10MB" in powers of 1000, "10MiB" in powers of 1024; a bare number is bytes.
std::size_t parse_size(std::string_view text);

std::string format_duration(Duration duration);
std::string format_seconds(double seconds);
std::string format_size(std::size_t bytes);
/// With thousands separated: "10,137".
std::string format_count(std::uint64_t count);
/// "1 page" or "10,137 pages".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace ragno
