#pragma once

#include <string>
#include <vector>

#include "search/engine.hpp"

namespace ragno {

struct ShardAnswer;

/// The stretch that `options` ask for, of the shards' results in one order. Near-duplicates are folded across
/// shards, as far as they are among those results.
SearchAnswer merged_answer(std::vector<ShardAnswer> shards, const SearchOptions& options);

/// The first `most` items of several lists, those first that stand high in many.
std::vector<std::string> by_agreement(const std::vector<std::vector<std::string>>& lists, std::size_t most);

}  // namespace ragno
