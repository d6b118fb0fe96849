#pragma once

#include <string>
#include <vector>

#include "cluster/rank/team.hpp"
#include "ranker/solve/ranking.hpp"
#include "ranker/store/score_table.hpp"

namespace ragno {

/// The places of this shard's pages among those of all shards, as `put_in_order` would give them. `urls`
/// stand beside the ranking's scores. Its error bound grows by what ties have moved.
std::vector<Place> place_in_global_order(Team& team, Ranking& ranking, std::vector<std::string> urls,
                                         double tolerance);

}  // namespace ragno
