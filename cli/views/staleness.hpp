#pragma once

#include "cli/console.hpp"
#include "ranker/store/rank_runs.hpp"

namespace ragno {

/// Returns the latest run of a measure, followed by the previous one if there is one. Throws Error if there
/// is no run. Tells the user if the run is out of date or was made with settings other than the defaults.
std::vector<RankRun> stored_runs(Console& console, Database& db, Measure measure);

/// Warns if the index or the ranks are behind the crawl. Commands that read them call this.
void warn_if_stale(Console& console, Database& db);

/// Warns if most of what was fetched cannot be searched, with the cause and the remedy.
void warn_if_unsearchable(Console& console, Database& db);

}  // namespace ragno
