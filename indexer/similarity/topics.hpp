#pragma once

#include <string>
#include <vector>

#include "schema/database.hpp"

namespace ragno {

struct Topic {
  int id;             ///< From 1, the largest first.
  std::string label;  ///< Its three most telling words.
  std::vector<std::string> words;
  std::size_t pages;
};

/// Clusters a sample of the pages by their key terms, and gives every page the nearest cluster as its
/// `indexed_page.topic`. A page that shares no key term with any has none. The caller holds the transaction.
void find_topics(Database& db);

std::vector<Topic> stored_topics(Database& db);

}  // namespace ragno
