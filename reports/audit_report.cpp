#include "reports/audit_report.hpp"

#include <algorithm>
#include <utility>

#include "base/units.hpp"
#include "base/utf8.hpp"
#include "schema/json_array.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

Finding load_finding(Database& db, std::int64_t id, Finding finding, std::size_t max_sources) {
  for (auto [page, anchor] : db.rows<std::string, std::string>(
           "SELECT page, anchor FROM finding_source WHERE finding = ? ORDER BY pagerank DESC, page", id)) {
    if (finding.links++ >= max_sources) continue;
    finding.add_source(std::move(page), std::move(anchor));
  }
  return finding;
}

}  // namespace

std::string AuditReport::summary() const {
  return fmt::format("{}, {} and {}", counted(count(Severity::error), "error"),
                     counted(count(Severity::warning), "warning"), counted(count(Severity::note), "note"));
}

std::optional<AuditReport> read_audit(Database& db, const ReportLimits& limits) {
  const Snapshot snapshot(db);
  const auto finished_at = db.get_meta<Timestamp>("audit_finished_at");
  if (!finished_at) return std::nullopt;
  const auto number = [&](std::string_view name) { return db.get_meta<std::size_t>(name).value_or(0); };
  AuditReport report{
      .finished_at = *finished_at,
      .site = db.value<std::string>("SELECT text FROM seed CROSS JOIN url ON id = seed.url").value_or(""),
      .is_first = number("audits") == 1,
      .set_aside = number("audit_set_aside"),
      .pages = number("audit_pages"),
      .checked_urls = number("audit_urls"),
      .gaps = parse_json_strings(db.get_meta<std::string>("audit_gaps").value_or("[]"))};
  for (auto [id, check, url, severity, problem, pagerank, state] :
       db.rows<std::int64_t, std::string, std::string, Severity, std::string, double, std::string_view>(
           "SELECT id, kind, url, severity, problem, pagerank, state FROM finding ORDER BY id")) {
    std::vector<AuditFinding>& list = state == "mended" ? report.mended : report.findings;
    report.counts.at(static_cast<std::size_t>(severity)) += state == "mended" ? 0 : 1;
    report.new_findings += state == "new" ? 1 : 0;
    if (list.size() < limits.findings)
      list.push_back({std::move(check), severity, pagerank, state == "new",
                      load_finding(db, id, {std::move(url), std::move(problem)}, limits.sources)});
  }
  return report;
}

void write_csv(const AuditReport& report, OutputFile& output) {
  output.print("{}severity,check,new,pagerank,{}", kUtf8ByteOrderMark, kFindingColumns);
  for (const AuditFinding& it : report.findings) {
    write_csv_rows(it.finding,
                   fmt::format("{},{},{},{},", kSeverityNames.at(static_cast<std::size_t>(it.severity)),
                               it.check, it.is_new, it.pagerank),
                   output);
  }
}

}  // namespace ragno
