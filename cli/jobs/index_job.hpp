#pragma once

#include "cli/command.hpp"
#include "indexer/index.hpp"
#include "ranker/stored_ranks.hpp"

namespace ragno {

/// Indexing as `index`, `run` and `demo` do it. Returns the summary for `--json`.
Json run_index_job(Context& context, Database& db, IndexOptions options = {});

/// The last run of a measure and the one before, if any. Throws Error if there is none, and says so if
/// it is out of date or was made with other settings.
std::vector<RankRun> stored_runs(Console& console, Database& db, Measure measure);

/// For commands that read the index or the ranks: says so if they lag behind the crawl.
void warn_if_stale(Console& console, Database& db);

}  // namespace ragno
