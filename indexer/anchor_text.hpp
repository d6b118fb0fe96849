#pragma once

#include <string>

#include "indexer/node_map.hpp"

namespace ragno {

/// What other nodes call this one, a line for each text, the commonest first. A text is repeated by the
/// logarithm of its count, so a menu on every page neither drowns the rest nor changes with each new page.
std::string anchor_text_of(Database& db, const NodeMap& nodes, UrlId node);

}  // namespace ragno
