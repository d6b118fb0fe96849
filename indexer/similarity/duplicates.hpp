#pragma once

#include "schema/database.hpp"

namespace ragno {

/// Finds the groups of pages whose own text is nearly the same, and writes them to `indexed_page.copies`.
/// Only pages that agree in a whole band of their signatures are compared. The caller holds the transaction.
void group_duplicates(Database& db);

}  // namespace ragno
