#pragma once

#include <string>

#include "schema/database.hpp"

namespace ragno {

struct ImportResult {
  std::size_t answers = 0;      ///< Stored as if they had just been fetched.
  std::size_t passed_over = 0;  ///< Other kinds of record, and those older than what the crawl holds.
};

/// Stores the answers to GET requests in a WARC file, without the network. Its URLs become no seeds.
/// If the file breaks off, what came before stays stored and InputError is thrown.
ImportResult import_warc(Database& db, const std::string& path, std::size_t max_size);

}  // namespace ragno
