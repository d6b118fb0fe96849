#pragma once

#include <string>
#include <vector>

#include "schema/database.hpp"

namespace ragno {

/// Returns a sentence for each reason why much of the crawl cannot be searched, with its remedy. There are
/// none for a healthy crawl. Canonical tags and copies are known only once the crawl is indexed.
std::vector<std::string> diagnose_unsearchable(Database& db);

}  // namespace ragno
