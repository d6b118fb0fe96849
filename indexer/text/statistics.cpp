#include "indexer/text/statistics.hpp"

namespace ragno {

TextStatistics text_statistics(Database& db) {
  TextStatistics statistics;
  for (auto [language, pages] : db.rows<std::string, std::size_t>(
           "SELECT language, pages FROM indexed_language WHERE pages > 0 ORDER BY pages DESC, language")) {
    statistics.languages.push_back(std::move(language));
    statistics.pages += pages;
  }
  statistics.mean_length.fill(1);
  for (const auto [field, words] : db.rows<std::size_t, double>("SELECT field, words FROM indexed_field")) {
    statistics.mean_length.at(field) = static_cast<float>(
        std::max(1.0, words / static_cast<double>(std::max<std::size_t>(statistics.pages, 1))));
  }
  return statistics;
}

}  // namespace ragno
