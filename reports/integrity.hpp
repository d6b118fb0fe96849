#pragma once

#include <string>
#include <vector>

#include "schema/database.hpp"

namespace ragno {

/// Checks the file's structure, what each stage promises the next, and every stored body against its
/// digest. It reads one consistent state and writes nothing. Returns what is wrong, a line each.
std::vector<std::string> check_integrity(Database& db);

}  // namespace ragno
