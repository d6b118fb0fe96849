#pragma once

#include <vector>

#include "schema/database.hpp"
#include "schema/ids.hpp"

namespace ragno {

struct SpamSuspect {
  UrlId page;
  double mass;
  double relative_rank;  ///< PageRank, as a multiple of the average.
};

/// Pages with a high rank that trust does not explain, the largest unexplained rank first. It uses the
/// stored spam mass if that is current, and otherwise computes it with the seeds as trusted pages.
std::vector<SpamSuspect> find_spam(Database& db);

}  // namespace ragno
