#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "schema/database.hpp"

namespace ragno {

enum class ReportKind : std::uint8_t {
  broken,
  redirects,
  orphans,
  dead_ends,
  traps,
  skipped,
  duplicates,
  spam
};
inline constexpr std::array<std::string_view, 8> kReportNames{
    "broken", "redirects", "orphans", "dead-ends", "traps", "skipped", "duplicates", "spam"};

/// Something that a site's owner may want to mend.
struct Finding {
  std::string url;
  std::string problem;
  std::vector<std::string> linked_from;  ///< Pages, redirects and sitemaps that lead to it: the first few.
  std::size_t links = 0;                 ///< How many do.
};

struct SiteReport {
  std::vector<Finding> findings;  ///< The most serious first.
  std::size_t total = 0;
};

struct ReportLimits {
  std::size_t findings;
  std::size_t sources;
};

/// Throws Error if the report needs an index and there is none.
SiteReport make_report(Database& db, ReportKind kind, const ReportLimits& limits);

/// Why the crawl does not cover the whole site, if it does not.
std::optional<std::string> why_partial(Database& db);

}  // namespace ragno
