#pragma once

#include <functional>
#include <string>
#include <vector>

#include "indexer/fts.hpp"
#include "schema/database.hpp"

namespace ragno {

/// Drops the text index, and makes an empty one. The caller holds the transaction.
void reset_text_index(Database& db);

/// Works off the text backlog, in transactions of its own, so it can be stopped and carry on. Returns how
/// many entries it wrote or removed. `on_progress` is given the nodes done and their total.
std::size_t update_text_index(Database& db, unsigned threads,
                              const std::function<void(std::size_t, std::size_t)>& on_progress);

/// What scoring needs to know of the index as a whole.
struct TextStatistics {
  std::size_t pages = 0;
  PerField<double> mean_length{};
  std::vector<std::string> languages;  ///< The commonest first.
};

TextStatistics text_statistics(Database& db);

}  // namespace ragno
