#pragma once

#include <cstddef>

#include "cli/console.hpp"
#include "reports/audit_report.hpp"

namespace ragno {

/// Prints the pages that lead to a finding, and the texts of their links.
void print_sources(Console& console, const Finding& finding);

/// Prints the first `limit` errors and warnings, and then the counts. `file` is where the whole report was
/// written, if anywhere.
void print_audit(Console& console, const AuditReport& report, std::size_t limit, std::string_view file);

}  // namespace ragno
