#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reports/audit_report.hpp"
#include "schema/database.hpp"

namespace ragno {

/// One thing that is wrong. An audit has one finding for each check and URL.
struct Fault {
  std::string_view check;
  Severity severity;
  std::string url;
  std::string problem;
  bool is_external = false;
};

/// A page or a style sheet that holds a fault.
struct FaultSource {
  std::string url;
  double pagerank = 0;
};

/// Gathers an audit's faults in a temporary table, so that memory does not grow with the pages that hold
/// them.
class Findings {
 public:
  Findings(Database& db, std::vector<std::string> set_aside);

  bool is_set_aside(std::string_view check, const std::string& url) const;

  /// A fault of a page itself has that page as its source.
  void add(const Fault& fault, const FaultSource& source, std::string_view anchor = {});

  /// Replaces the last audit's findings, and marks what is new and what is mended. Findings about other sites
  /// that were not checked this time are neither. REQUIRES: a write transaction is open.
  void store(bool has_checked_external);

 private:
  Database& db_;
  std::vector<std::string> set_aside_;
};

/// Returns one of `AuditOptions::set_aside` as it is. Throws InputError if it names a check that does not
/// exist.
std::string checked_set_aside_rule(const std::string& rule);

}  // namespace ragno
