#pragma once

#include "base/output_file.hpp"
#include "schema/database.hpp"

namespace ragno {

/// Writes the crawl's pages, redirects and error statuses as WARC 1.1, and returns how many. Bodies are
/// as they were received, less their content encoding; of the headers, those that the crawl keeps.
/// With `gzipped`, each record is a gzip member of its own, so that readers can seek to it.
std::size_t export_warc(Database& db, OutputFile& output, bool gzipped);

}  // namespace ragno
