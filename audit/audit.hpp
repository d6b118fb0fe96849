#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "crawler/options.hpp"
#include "schema/database.hpp"

namespace ragno {

struct AuditOptions {
  bool checks_external = false;
  /// A link to another site that worked is not requested again for this long.
  Duration external_lifetime = std::chrono::days(1);
  /// Findings to leave out. Each is a pattern for their URL, after an optional check's name and a space.
  std::vector<std::string> set_aside;
  std::function<void(std::string_view step, std::size_t done, std::size_t total)> on_progress = [](auto...) {
  };
};

/// Checks all that the stored pages refer to, and replaces the stored findings. Requests are made as `crawl`
/// says. REQUIRES: the crawl is fresh, indexed and ranked, and the caller holds its lock.
void audit(Database& db, const CrawlOptions& crawl, const AuditOptions& options);

}  // namespace ragno
