#include "search/thesaurus/thesaurus.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "indexer/words/stemmer.hpp"
#include "search/thesaurus/thesaurus_files.hpp"

namespace ragno {
namespace {

constexpr std::string_view kSystemFolder = "/usr/share/mythes";
constexpr std::size_t kMaxThesaurusLanguages = 4;
constexpr std::size_t kMaxRelated = 40;

std::set<std::string> system_files_for(const std::vector<std::string>& languages) {
  std::set<std::string> files;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(kSystemFolder, ignored)) {
    const std::string name = entry.path().filename();
    const auto is_for = [&](const std::string& language) { return name.starts_with("th_" + language + '_'); };
    if (name.ends_with(".dat") && std::ranges::any_of(languages, is_for) && !entry.is_symlink(ignored))
      files.insert(entry.path());
  }
  return files;
}

/// Returns the word and its possible lemmas: shorter words with the same stem.
std::vector<std::string> candidate_lemmas(const std::string& word,
                                          const std::vector<std::string>& languages) {
  std::vector<std::string> lemmas{word};
  for (const std::string& language : languages) {
    const Stemmer stemmer(language);
    const std::string stem = stemmer.term_of(word);
    for (std::size_t cut = 1; cut <= 4 && cut + 2 <= word.size(); ++cut) {
      for (const std::string_view ending : {"", "e", "y", "o", "a"}) {
        std::string lemma = word.substr(0, word.size() - cut).append(ending);
        if (stemmer.term_of(lemma) == stem) lemmas.push_back(std::move(lemma));
      }
    }
  }
  return lemmas;
}

}  // namespace

Thesaurus::Thesaurus(const std::vector<std::string>& files, const std::vector<std::string>& languages) {
  for (const std::string& language : languages) {
    const std::string code = language.empty() ? "en" : language;
    if (std::ranges::count(languages_, code) == 0 &&
        (languages_.size() < kMaxThesaurusLanguages || code == "en"))
      languages_.push_back(code);
  }
  for (const std::string& file : files) sources_.push_back(open_thesaurus(file));
  for (const std::string& file : system_files_for(languages_)) sources_.push_back(open_thesaurus(file));
}

std::vector<Related> Thesaurus::related_to(std::string_view text) const {
  const std::string word = thesaurus_key(text);
  std::vector<std::string> lemmas;
  std::set<std::string> seen{word};
  std::vector<Related> all;
  for (const RelatedWords& source : sources_) {
    std::vector<Related> found = source(word);
    if (found.empty() && lemmas.empty()) lemmas = candidate_lemmas(word, languages_);
    for (std::size_t i = 1; found.empty() && i < lemmas.size(); ++i) found = source(lemmas[i]);
    for (Related& related : found) {
      if (all.size() < kMaxRelated && seen.insert(thesaurus_key(related.text)).second)
        all.push_back(std::move(related));
    }
  }
  return all;
}

}  // namespace ragno
