#pragma once

#include <string>
#include <vector>

#include "indexer/text/fields.hpp"
#include "schema/database.hpp"

namespace ragno {

/// What scoring needs to know of the index as a whole.
struct TextStatistics {
  std::size_t pages = 0;
  PerField<float> mean_length{};
  std::vector<std::string> languages;  ///< The commonest first.
};

TextStatistics text_statistics(Database& db);

}  // namespace ragno
