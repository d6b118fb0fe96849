#pragma once

#include "cli/command.hpp"
#include "schema/database.hpp"

namespace ragno {

/// Indexing as `index`, `run` and `demo` do it. Returns the summary for `--json`.
Json run_index_job(Context& context, Database& db, bool rebuild = false);

/// For commands that read the index or the ranks: says so if they lag behind the crawl.
void warn_if_stale(Console& console, Database& db);

}  // namespace ragno
