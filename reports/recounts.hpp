#pragma once

#include <cstddef>

#include "schema/database.hpp"

namespace ragno {

// Each of these counts something again from its source, and returns how many stored counts differ. SQL could
// do it only by sorting all rows. REQUIRES: the database has an index, and `register_text_index` was called.

/// Compares each node's counts of links with the stored edges.
std::size_t miscounted_nodes(Database& db);
/// Compares the pages that have tags, names or impact tiers in the text index with the indexed pages.
std::size_t mismatched_text_entries(Database& db);
/// Compares each term's document frequency with its postings. A stray or missing word shows here.
std::size_t miscounted_terms(Database& db);

}  // namespace ragno
