#pragma once

#include <functional>

#include "audit/audit.hpp"
#include "audit/findings.hpp"
#include "audit/targets.hpp"
#include "crawler/side_requests.hpp"

namespace ragno {

/// A stored HTML page, as an audit sees it.
struct AuditedPage {
  FaultSource source;
  bool is_result;  ///< It is a node and may be searched, so its title and description matter.
  PageReferences content;
};

/// What the stored pages refer to. It is kept in a temporary table, since it grows with the links.
class Inventory {
 public:
  /// Parses all stored pages in the workers. Adds their references to `targets`, and gives each page's own
  /// entry its ids.
  Inventory(Database& db, SideRequests& requests, Targets& targets, const AuditOptions& options);

  std::size_t size() const { return size_; }

  void for_each(const std::function<void(const AuditedPage&)>& visit) const;

 private:
  Database& db_;
  std::size_t size_ = 0;
};

}  // namespace ragno
