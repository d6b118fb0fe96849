#pragma once

#include <string>
#include <string_view>

namespace ragno {

struct DecodedBody {
  std::string bytes;
  bool is_whole = true;  ///< False if compressed data ended early or was damaged.
};

/// Undoes a body's compression, in as many layers as it has. The bytes count for more than the
/// Content-Encoding header, which may be missing or wrong. Each layer stops once it has given more than
/// `limit` bytes.
DecodedBody decode_body(std::string body, std::string_view content_encoding, std::size_t limit);

}  // namespace ragno
