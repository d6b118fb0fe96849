#include "indexer/text/statistics.hpp"

namespace ragno {

TextTotals TextTotals::of(Database& db) {
  TextTotals totals;
  for (auto [language, pages] :
       db.rows<std::string, std::size_t>("SELECT language, pages FROM indexed_language WHERE pages > 0"))
    totals.pages_by_language.emplace(std::move(language), pages);
  for (const auto [field, words] :
       db.rows<std::size_t, std::size_t>("SELECT field, words FROM indexed_field"))
    totals.words_by_field.at(field) = words;
  return totals;
}

TextTotals& TextTotals::operator+=(const TextTotals& other) {
  for (const auto& [language, pages] : other.pages_by_language) pages_by_language[language] += pages;
  for (std::size_t field = 0; field < kFieldCount; ++field)
    words_by_field[field] += other.words_by_field[field];
  return *this;
}

TextStatistics TextTotals::statistics() const {
  TextStatistics statistics;
  for (const auto& [language, pages] : pages_by_language) {
    statistics.languages.push_back(language);
    statistics.pages += pages;
  }
  std::ranges::stable_sort(statistics.languages, std::greater(),
                           [this](const std::string& it) { return pages_by_language.at(it); });
  const auto pages = static_cast<double>(std::max<std::size_t>(statistics.pages, 1));
  for (std::size_t field = 0; field < kFieldCount; ++field)
    statistics.mean_length[field] =
        static_cast<float>(std::max(1.0, static_cast<double>(words_by_field[field]) / pages));
  return statistics;
}

}  // namespace ragno
