#pragma once

#include <string_view>
#include <vector>

#include "cluster/rank/atlas.hpp"

namespace ragno {

struct GlobalPlacement {
  UrlId url;
  GlobalId node;
  std::string_view reason;  ///< Empty for a node.
};

/// What `place_urls` would decide for this shard's URLs, given those of all shards. No process sees more than
/// its share of them.
std::vector<GlobalPlacement> place_across_shards(Team& team, Database& db, const Atlas& atlas);

}  // namespace ragno
