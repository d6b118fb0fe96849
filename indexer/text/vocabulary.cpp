#include "indexer/text/vocabulary.hpp"

namespace ragno {
namespace {

/// In the order of the table's key, which makes the writes cheap.
std::vector<std::pair<std::string_view, int>> in_order(const StringMap<int>& changes) {
  std::vector<std::pair<std::string_view, int>> sorted;
  for (const auto& [key, change] : changes) {
    if (change != 0) sorted.emplace_back(key, change);
  }
  std::ranges::sort(sorted);
  return sorted;
}

}  // namespace

void CountsUpdate::add(const VocabularyChange& change) {
  for (const auto& [term, pages] : change.terms) vocabulary_.terms[term] += pages;
  for (const auto& [word, pages] : change.words) vocabulary_.words[word] += pages;
}

void CountsUpdate::add_page(int sign, const std::string& language, const PerField<std::uint32_t>& lengths) {
  languages_[language] += sign;
  for (std::size_t field = 0; field < kFieldCount; ++field)
    words_[field] += sign * std::int64_t{lengths[field]};
}

void CountsUpdate::write(Database& db) {
  if (languages_.empty()) return;
  for (const auto& [term, pages] : in_order(vocabulary_.terms)) {
    db.run("INSERT INTO term VALUES (?1, ?2) ON CONFLICT DO UPDATE SET pages = pages + ?2", term, pages);
    if (pages < 0) db.run("DELETE FROM term WHERE text = ? AND pages = 0", term);
  }
  for (const auto& [key, pages] : in_order(vocabulary_.words)) {
    const auto [plain, rest] = cut(key, ' ');
    const auto [accented, term] = cut(rest, ' ');
    db.run("INSERT INTO word VALUES (?1, ?2, ?3, ?4) ON CONFLICT DO UPDATE SET pages = pages + ?4", plain,
           accented, term, pages);
    if (pages < 0) db.run("DELETE FROM word WHERE plain = ? AND pages = 0", plain);
  }
  for (const auto& [language, pages] : languages_)
    db.run("INSERT INTO indexed_language VALUES (?1, ?2) ON CONFLICT DO UPDATE SET pages = pages + ?2",
           language, pages);
  for (std::size_t field = 0; field < kFieldCount; ++field)
    db.run("INSERT INTO indexed_field VALUES (?1, ?2) ON CONFLICT DO UPDATE SET words = words + ?2", field,
           words_[field]);
  db.advance("text_version");
  *this = {};
}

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
