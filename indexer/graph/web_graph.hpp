#pragma once

#include "schema/database.hpp"

namespace ragno {

/// Brings nodes and edges up to date with the URLs that the crawler marked as changed, and puts each node
/// whose own text or incoming links may differ on the text backlog. The caller holds the transaction.
///
/// Merges are decided afresh from every URL's narrow record, since one change can move a merge anywhere.
/// Links are read, and rows are written, only around what changed.
void update_web_graph(Database& db);

/// Empties the graph, so that the next update builds all of it.
void clear_web_graph(Database& db);

}  // namespace ragno
