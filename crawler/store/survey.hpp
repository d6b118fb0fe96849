#pragma once

// A crawl meets URLs in no fixed order, and sites and settings change between crawls. A survey walks the
// stored links from the seeds, breadth first, and puts each URL where a crawl from nothing would have it.
// Callers hold a transaction.

#include "crawler/store/frontier.hpp"
#include "crawler/store/territory.hpp"

namespace ragno {

/// Which stored answers a crawl asks for again.
struct Freshness {
  Timestamp crawl_start = now();
  bool refresh = false;  ///< All that are older than the crawl, and not only those that are due.
};

/// Applies the current rules, and queues what is to be revisited.
void survey_before_crawl(Database& db, const Territory& territory, Frontier& frontier,
                         const Freshness& freshness);

/// Corrects depths, and queues what new links have brought within reach. If that is nothing, sets aside
/// the pages that no link leads to any more, and returns false.
bool survey_after_crawl(Database& db, const Territory& territory, Frontier& frontier,
                        const Freshness& freshness);

}  // namespace ragno
