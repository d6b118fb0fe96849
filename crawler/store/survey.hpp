#pragma once

// A crawl meets URLs in no fixed order, and sites and settings change between crawls. A survey walks the
// stored links from the seeds, breadth first, and puts each URL where a crawl from nothing would have it.
// Callers hold a transaction.

#include "crawler/store/frontier.hpp"
#include "crawler/store/territory.hpp"

namespace ragno {

/// Applies the current rules, and queues what is due for a revisit: all of it, with `refresh`.
void survey_before_crawl(Database& db, const Territory& territory, Frontier& frontier, bool refresh);

/// Corrects depths, and queues what a shorter path has brought within reach. If that is nothing, sets
/// aside the pages that no link leads to any more, and returns false.
bool survey_after_crawl(Database& db, const Territory& territory, Frontier& frontier);

}  // namespace ragno
