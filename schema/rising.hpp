#pragma once

// Rising numbers as a blob: each one's distance from the last, in seven bits a byte, the low ones first. The
// top bit of a byte says that another follows.

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ragno {

inline std::string pack_rising(std::span<const std::uint32_t> numbers) {
  std::string blob;
  std::uint32_t last = 0;
  for (const std::uint32_t number : numbers) {
    std::uint32_t step = number - std::exchange(last, number);
    for (; step >= 0x80; step >>= 7) blob += static_cast<char>(step | 0x80);
    blob += static_cast<char>(step);
  }
  return blob;
}

inline std::vector<std::uint32_t> unpack_rising(std::string_view blob) {
  std::vector<std::uint32_t> numbers;
  std::uint32_t number = 0;
  std::uint32_t unit = 1;
  for (const char byte : blob) {
    number += static_cast<std::uint32_t>(byte & 0x7F) * unit;
    unit = (byte & 0x80) != 0 ? unit << 7 : 1;
    if ((byte & 0x80) == 0) numbers.push_back(number);
  }
  return numbers;
}

}  // namespace ragno
