#include "reports/registry.hpp"

#include <algorithm>
#include <array>

#include "base/choice.hpp"

namespace ragno {

std::span<const ReportKind> report_kinds() {
  static const std::array kinds{broken_report(), redirects_report(), orphans_report(),    dead_ends_report(),
                                traps_report(),  skipped_report(),   duplicates_report(), spam_report()};
  return kinds;
}

std::span<const std::string_view> report_names() {
  static const auto names = [] {
    std::vector<std::string_view> all;
    for (const ReportKind& kind : report_kinds()) all.push_back(kind.name);
    return all;
  }();
  return names;
}

const ReportKind& report_named(std::string_view name) {
  return report_kinds()[index_of_choice(name, report_names())];
}

Problems problems_from(Database& db, std::string_view sql) {
  Problems problems;
  for (auto [id, problem] : db.rows<UrlId, std::string>(sql)) problems.emplace_back(id, std::move(problem));
  return problems;
}

}  // namespace ragno
