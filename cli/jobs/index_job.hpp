#pragma once

#include "cli/command.hpp"
#include "indexer/index.hpp"

namespace ragno {

/// Indexing as `index`, `run` and `demo` do it. Returns the summary for `--json`.
Json run_index_job(Context& context, Database& db, IndexOptions options = {});

}  // namespace ragno
