#include "cli/views/findings.hpp"

#include <algorithm>
#include <map>
#include <span>

#include <fmt/ranges.h>

#include "base/units.hpp"
#include "base/utf8.hpp"

namespace ragno {

void print_sources(Console& console, const Finding& finding) {
  constexpr std::size_t kMaxAnchors = 3;
  for (const std::string& source : finding.linked_from) console.print("    from " + one_line(source));
  if (finding.links > finding.linked_from.size())
    console.print(fmt::format("    and {} more", format_count(finding.links - finding.linked_from.size())));
  std::vector<std::string> anchors = finding.anchors();
  anchors.resize(std::min(anchors.size(), kMaxAnchors));
  for (std::string& anchor : anchors) anchor = shortened(one_line(anchor), 60);
  if (!anchors.empty()) console.print(console.faint(fmt::format("    as “{}”", fmt::join(anchors, "”, “"))));
}

void print_audit(Console& console, const AuditReport& report, std::size_t limit, std::string_view file) {
  std::map<std::pair<Severity, std::string_view>, std::size_t> counts;
  std::size_t shown = 0;
  for (const AuditFinding& it : report.findings) {
    ++counts[{it.severity, it.check}];
    if (shown == limit || it.severity == Severity::note) continue;
    ++shown;
    console.print(fmt::format("{} ({}{})  {}  {}", kSeverityNames.at(static_cast<std::size_t>(it.severity)),
                              it.check, it.is_new ? ", new" : "", console.bold(one_line(it.finding.url)),
                              one_line(it.finding.problem)));
    print_sources(console, it.finding);
  }
  if (shown > 0) console.print();
  Table table{{">", "", ""}, {}};
  for (const auto& [key, count] : counts)
    table.rows.push_back(
        {format_count(count),
         std::string(kSeverityNames.at(static_cast<std::size_t>(key.first))) + (count == 1 ? "" : "s"),
         std::string(key.second)});
  console.print(table);
  console.print(console.bold(fmt::format("{}, on {} and {}", report.summary(), counted(report.pages, "page"),
                                         counted(report.checked_urls, "URL"))));
  if (!report.is_first)
    console.print(fmt::format("Since the last audit: {} new, {} mended", format_count(report.new_findings),
                              format_count(report.mended.size())));
  if (report.set_aside > 0) console.print(fmt::format("{} set aside", counted(report.set_aside, "finding")));
  for (const std::string& gap : report.gaps) console.print("Note: " + one_line(gap));
  if (!file.empty()) {
    console.print(fmt::format("All findings are in {}", file));
  } else if (shown < report.findings.size()) {
    console.print("--output report.html lists all findings, as do .csv and .json");
  }
}

}  // namespace ragno
