#include "reports/integrity.hpp"

#include <array>
#include <cmath>
#include <functional>
#include <future>

#include "base/error.hpp"
#include "base/hash.hpp"
#include "base/interrupt.hpp"
#include "base/thread_pool.hpp"
#include "base/units.hpp"
#include "indexer/index.hpp"
#include "indexer/text/fts.hpp"
#include "ranker/store/rank_runs.hpp"
#include "reports/recounts.hpp"
#include "schema/partition.hpp"
#include "schema/stored_pages.hpp"
#include "schema/transaction.hpp"

namespace ragno {
namespace {

struct Invariant {
  std::string_view fault;
  std::string_view violations;  ///< A query that gives a row for each violation.
};

constexpr auto kSourceInvariants = std::to_array<Invariant>({
    {"rows that refer to missing rows", "SELECT 1 FROM pragma_foreign_key_check"},
    {"queued URLs missing from the frontier",
     "SELECT 1 FROM url WHERE state = 'queued' AND id NOT IN (SELECT url FROM frontier)"},
    {"pages without stored content",
     R"(SELECT 1 FROM url LEFT JOIN visit ON visit.url = id WHERE state = 'ok' AND NOT kind
        AND NOT EXISTS (SELECT 1 FROM content_data WHERE content = visit.content))"},
    {"redirects without a target",
     "SELECT 1 FROM url LEFT JOIN visit ON visit.url = id WHERE state = 'redirect' AND NOT kind AND "
     "redirect ISNULL"},
    {"links that cannot be found from their page or their target",
     R"(SELECT 1 FROM link LEFT JOIN visit ON visit.url = source
        WHERE NOT coalesce(id BETWEEN first_link AND last_link, 0) OR part NOT IN link_part)"},
    {"wrong counts of URLs",
     R"(SELECT 1 FROM (SELECT state, reason, count FROM tally UNION ALL SELECT state, reason, -1 FROM url WHERE NOT kind AND NOT is_foreign)
        GROUP BY state, reason HAVING sum(count) != 0)"},
});

constexpr auto kDerivedInvariants = std::to_array<Invariant>({
    {"nodes missing from the text index",
     R"(SELECT 1 FROM node LEFT JOIN indexed_page ON node = id
        WHERE indexed_page.content IS NOT iif(noindex, NULL, node.content) AND id NOT IN text_backlog)"},
    {"pages whose embeddings are out of step",
     R"(SELECT 1 FROM (SELECT node, length(passages) / 16 AS count FROM page_embedding UNION ALL SELECT id / 4096, -1 FROM passage_vector)
        GROUP BY node HAVING sum(count) != 0)"},
});

bool ranks_sum_to_one(Database& db) {
  const auto runs = latest_runs(db, Measure::pagerank, 1);
  if (runs.empty()) return true;
  double sum = 0;
  for (const RankEntry& entry : rank_entries_of(db, runs[0].id)) sum += entry.score;
  return std::abs(sum - 1) <= 1e-6;
}

bool is_intact(StoredPages& pages, std::string_view blob, std::string_view expected) {
  try {
    return digest(pages.body_in(blob)) == expected;
  } catch (const Error&) {
    return false;
  }
}

using Faults = std::vector<std::string>;
using IntegrityCheck = std::function<Faults(Database&)>;

Faults check_file_structure(Database& db) {
  const LargeCache cache(db);  // Each row is looked up in each of its indexes.
  Faults faults;
  // Newer versions of SQLite take the argument of the table-valued form for a table's name.
  for (const std::string& fault : db.list<std::string>("PRAGMA main.integrity_check(20)")) {
    if (fault != "ok") faults.push_back("SQLite: " + fault);
  }
  return faults;
}

Faults check_stored_pages(Database& db) {
  StoredPages pages(db);
  std::size_t damaged = 0;
  for (const auto [blob, expected] : db.rows<std::string_view, std::string_view>(
           "SELECT packed, digest FROM content JOIN content_data ON content = id")) {
    throw_if_interrupted();
    damaged += is_intact(pages, blob, expected) ? 0 : 1;
  }
  if (damaged == 0) return {};
  return {fmt::format("damaged stored pages: {}. Restore a backup", format_count(damaged))};
}

Faults check_ranks(Database& db) {
  if (ranks_sum_to_one(db)) return {};
  return {"the stored PageRank does not sum to 1. Run `ragno rank`"};
}

/// Returns the checks that apply to the database, with that of the file's structure first.
std::vector<IntegrityCheck> integrity_checks_for(Database& db) {
  std::vector<IntegrityCheck> checks{check_file_structure};
  const auto add_count = [&](std::string_view fault, auto count_violations, const std::string& remedy) {
    checks.emplace_back([=](Database& reader) -> Faults {
      const std::size_t count = count_violations(reader);
      if (count == 0) return {};
      return {fmt::format("{}: {}. {}", fault, format_count(count), remedy)};
    });
  };
  const auto add = [&](std::span<const Invariant> invariants, const std::string& remedy) {
    for (const Invariant& it : invariants)
      add_count(it.fault, [it](Database& reader) { return reader.list<int>(it.violations).size(); }, remedy);
  };
  const bool has_whole_graph = partition_of(db)->has_whole_graph();
  const std::string rebuild = has_whole_graph ? "Run `ragno index --rebuild` and `ragno rank`"
                                              : fmt::format("Run {} with --rebuild", index_commands(db));
  add(kSourceInvariants, "Restore a backup");
  if (has_index(db)) {
    if (has_whole_graph) add_count("nodes whose counts of links are wrong", miscounted_nodes, rebuild);
    add_count("terms whose counts of pages are wrong", miscounted_terms, rebuild);
    add_count("text index entries out of step", mismatched_text_entries, rebuild);
    add(kDerivedInvariants, rebuild);
  }
  if (has_whole_graph) checks.emplace_back(check_ranks);
  checks.emplace_back(check_stored_pages);
  return checks;
}

Faults run_on_own_connection(const IntegrityCheck& check, const std::string& path) {
  try {
    throw_if_interrupted();
    Database db(path);
    register_text_index(db);
    const Snapshot snapshot(db);
    return check(db);
  } catch (const Error&) {
    return {"SQLite cannot read all of the file. Restore a backup"};
  }
}

}  // namespace

std::vector<std::string> check_integrity(Database& db, std::size_t threads) {
  std::vector<std::future<Faults>> results;
  ThreadPool pool(threads);
  for (IntegrityCheck& check : integrity_checks_for(db)) {
    const auto task = std::make_shared<std::packaged_task<Faults()>>(
        [check = std::move(check), path = db.path()] { return run_on_own_connection(check, path); });
    results.push_back(task->get_future());
    pool.submit([task](std::size_t /*thread*/) { (*task)(); });
  }
  Faults faults = results.front().get();
  if (!faults.empty()) {  // What the other checks find in a corrupt file means nothing.
    pool.discard_queued();
    return faults;
  }
  for (auto& result : std::span(results).subspan(1)) {
    for (std::string& fault : result.get()) {
      if (std::ranges::count(faults, fault) == 0) faults.push_back(std::move(fault));
    }
  }
  return faults;
}

}  // namespace ragno
