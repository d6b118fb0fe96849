#pragma once

#include <cstdint>

namespace ragno {

/// A row of `url`. A node of the web graph has the id of its URL.
enum class UrlId : std::int64_t {};
enum class ContentId : std::int64_t {};
enum class LinkId : std::int64_t {};
enum class HostId : std::int64_t {};

}  // namespace ragno
