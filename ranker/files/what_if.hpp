#pragma once

#include <string>

#include "ranker/graph/names.hpp"

namespace ragno {

/// The graph with a file's changes made, in order: `+ source target` or `add source target` adds a content
/// link, and `-` or `remove` takes one away. Throws InputError, with the line, for an unknown node or a
/// link to remove that is not there. `options` are those that the graph was built with.
Graph with_changes_from(const std::string& path, const NamedGraph& named, const BuildOptions& options);

}  // namespace ragno
