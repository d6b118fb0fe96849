#include "reports/registry.hpp"

namespace ragno {
namespace {

/// Finds the HTML pages that link to no other page. A page whose links were not followed, or not yet, is no
/// dead end.
Problems find_dead_ends(Database& db) {
  constexpr std::string_view kQuery = R"(
    SELECT node.id, 'it links to no other page' FROM node JOIN url USING (id) JOIN content ON content.id = node.content
    WHERE out_links = 0 AND NOT noindex AND content_type NOT LIKE '%pdf%' AND content_type NOT LIKE 'text/plain%'
      AND text NOT LIKE '%.pdf' AND url.reason = ''
      AND NOT EXISTS (SELECT 1 FROM link_from CROSS JOIN url AS other ON other.id = target
                      WHERE source = node.id AND target != node.id
                        AND (other.state = 'queued' OR other.reason = 'too deep' OR (nofollow AND other.state = 'ok')))
    ORDER BY in_links DESC, text)";
  return problems_from(db, kQuery);
}

}  // namespace

ReportKind dead_ends_report() {
  return {.name = "dead-ends", .title = "Dead ends", .find = find_dead_ends, .needs_index = true};
}

}  // namespace ragno
