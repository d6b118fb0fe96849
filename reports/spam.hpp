#pragma once

#include <string>
#include <vector>

#include "schema/database.hpp"
#include "schema/ids.hpp"

namespace ragno {

/// The pages that searches demote, each with the reason. If a current run of spam mass is stored, pages
/// follow that are not demoted, but have a high rank that trust does not explain.
std::vector<std::pair<UrlId, std::string>> find_spam(Database& db);

}  // namespace ragno
