#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/output_file.hpp"
#include "reports/registry.hpp"
#include "schema/database.hpp"

namespace ragno {

/// A problem that a site's owner may want to fix.
struct Finding {
  void add_source(std::string page, std::string anchor) {
    linked_from.push_back(std::move(page));
    anchor_on_page.push_back(std::move(anchor));
  }

  /// Returns the distinct texts of the links, without the empty one.
  std::vector<std::string> anchors() const;

  std::string url;
  std::string problem;
  std::vector<std::string> linked_from;     ///< The first few pages, redirects and sitemaps that lead to it.
  std::size_t links = 0;                    ///< How many lead to it in all.
  std::vector<std::string> anchor_on_page;  ///< The link's text on each of `linked_from`.
};

struct SiteReport {
  std::vector<Finding> findings;  ///< The most serious come first.
  std::size_t total = 0;
  std::optional<std::string> why_partial;  ///< It is set if the crawl does not cover the whole site.
};

struct ReportLimits {
  std::size_t findings;
  std::size_t sources;
};

/// Returns why the crawl does not cover the whole site, if it does not.
std::optional<std::string> why_partial(Database& db);

/// Throws NotReady if the report needs an index and there is none.
SiteReport make_report(Database& db, const ReportKind& kind, const ReportLimits& limits);

/// The end of a CSV file's header. The file must start with a byte-order mark, or Excel misreads UTF-8.
inline constexpr std::string_view kFindingColumns = "url,problem,linked_from,anchor\r\n";

/// Writes a row for each page that leads to the finding, or one if none does. Each starts with `first_cells`.
void write_csv_rows(const Finding& finding, std::string_view first_cells, OutputFile& output);

}  // namespace ragno
