#include "audit/audit.hpp"

#include <map>
#include <optional>

#include "audit/findings.hpp"
#include "audit/inventory.hpp"
#include "audit/link_checker.hpp"
#include "audit/page_checks.hpp"
#include "audit/reference_checks.hpp"
#include "base/interrupt.hpp"
#include "base/units.hpp"
#include "crawler/frontier/folders.hpp"
#include "crawler/frontier/seeds.hpp"
#include "crawler/store/no_peers.hpp"
#include "reports/site_report.hpp"
#include "schema/json_array.hpp"

namespace ragno {
namespace {

/// Stores how much was checked and what was not, so that a clean audit is not taken for a complete one.
void store_coverage(Database& db, const Inventory& inventory, const Targets& targets) {
  std::map<std::string, std::size_t, std::less<>> unchecked;
  std::size_t checked = 0;
  for (const auto& [url, target] : targets.all()) {
    const bool is_forbidden = target.problem.reason == reason::kRobots && !target.is_external;
    if (target.is_referred_to)
      ++(target.state == Target::State::not_checked || is_forbidden ? unchecked[target.problem.reason]
                                                                    : checked);
  }
  std::vector<std::string> gaps;
  if (const auto partial = why_partial(db)) gaps.push_back(*partial);
  for (const auto& [why, sentence] :
       {std::pair(reason::kOutOfScope, "outside the site. --external checks those"),
        {reason::kRobots, "that robots.txt forbids. --ignore robots-txt checks those"},
        {reason::kExcluded, "excluded or set aside"}}) {
    if (const auto found = unchecked.find(why); found != unchecked.end())
      gaps.push_back(fmt::format("not checked: {} {}", counted(found->second, "URL"), sentence));
  }
  if (const std::size_t shells =
          db.count("SELECT count FROM tally WHERE state = 'ok' AND reason = ?", reason::kJavaScriptShell))
    gaps.push_back(
        fmt::format("not checked: the links that scripts would make on {}", counted(shells, "empty page")));
  db.set_meta("audit_gaps", to_json_array(gaps));
  db.set_meta("audit_pages", inventory.size());
  db.set_meta("audit_urls", checked);
}

}  // namespace

void audit(Database& db, const CrawlOptions& crawl, const AuditOptions& options) {
  const std::vector<SiteFolder> folders = remembered_folders(db);
  NoPeers alone(db);
  CrawlStore store(db, crawl, alone);
  Findings findings(db, options.set_aside);
  Targets targets;
  LinkChecker checker(store, folders, targets, findings, options);

  std::optional<SideRequests> requests(std::in_place, store, crawl, folders,
                                       crawl.seeds.empty() ? remembered_seeds(db) : crawl.seeds);
  const Inventory inventory(db, *requests, targets, options);
  add_sitemap_entries(db, targets);
  checker.check_internal(*requests);
  if (options.checks_external) {
    // The rest of a folder's host is on the network, with a robots.txt of its own.
    store.batch.open();
    for (const SiteFolder& folder : folders)
      db.run("UPDATE host SET robots_fetched_at = NULL WHERE origin = ?", folder.base().origin());
    checker.check_external(requests.emplace(store, crawl, std::span<const SiteFolder>(), std::vector<Url>()));
  }

  store.batch.open();
  inventory.for_each([&](const AuditedPage& page) {
    throw_if_interrupted();
    for (const Reference& reference : page.content.references)
      check_reference(reference, page.source, targets, findings);
  });
  for (const auto& [url, sheet] : targets.all()) {
    for (const Reference& reference : sheet.references)
      check_reference(reference, {url, sheet.pagerank}, targets, findings);
  }
  check_metadata(inventory, targets, findings);
  check_structure(db, targets, findings);
  findings.store(options.checks_external);
  store_coverage(db, inventory, targets);
  store.commit();
}

}  // namespace ragno
