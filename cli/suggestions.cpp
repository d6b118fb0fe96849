#include "cli/suggestions.hpp"

#include <array>

#include "base/edit_distance.hpp"
#include "base/strings.hpp"

namespace ragno {
namespace {

struct NameSynonyms {
  std::string_view name;
  std::string_view others;
};

/// A word may stand in several rows. The first row whose name is among the valid ones counts.
constexpr auto kNameSynonyms = std::to_array<NameSynonyms>({
    // Flags and keys.
    {"listen", "port host bind address addr"},
    {"db", "database"},
    {"config", "conf settings"},
    {"quiet", "silent"},
    {"verbose", "debug"},
    {"threads", "jobs workers cores"},
    {"output", "out outfile"},
    {"max-pages", "limit pages"},
    {"top", "limit count"},
    {"limit", "top count results max-results"},
    {"max-depth", "depth level"},
    {"max-rate", "limit-rate bandwidth"},
    {"delay", "wait sleep crawl-delay"},
    {"concurrency", "parallel"},
    {"retries", "retry tries"},
    {"refresh", "force recrawl"},
    {"rebuild", "force"},
    {"include", "accept"},
    {"exclude", "reject skip"},
    {"ignore", "no-robots ignore-robots"},
    {"user-agent", "ua"},
    {"auth", "user username password"},
    {"cookies", "load-cookies cookie-file cookie-jar"},
    {"ca-file", "cacert ca-certificate insecure no-check-certificate"},
    {"allow-origin", "cors"},
    {"every", "interval"},
    {"order", "sort"},
    {"damping", "alpha"},
    // Commands.
    {"search", "find query"},
    {"crawl", "fetch scrape spider update"},
    {"index", "reindex build"},
    {"rank", "pagerank"},
    {"serve", "start web"},
    {"status", "stats info"},
    {"check", "verify doctor"},
    {"export", "dump"},
    {"page", "show inspect"},
});

}  // namespace

std::optional<std::string> intended_name(std::string_view typed, const std::vector<std::string>& names) {
  std::string word = to_lower(typed);
  std::ranges::replace(word, '_', '-');
  if (std::ranges::count(names, word) > 0) return word;
  for (const auto& [name, others] : kNameSynonyms) {
    if (std::ranges::count(split(others), word) > 0 && std::ranges::count(names, name) > 0)
      return std::string(name);
  }
  if (word.size() < 3) return std::nullopt;  // So short a word is one edit away from too much.
  if (auto close = nearest_if_close(word, names)) return close;

  std::optional<std::string> longer;
  for (const std::string& name : names) {
    if (!name.starts_with(word) && std::ranges::count(split(name, "-"), word) == 0) continue;
    if (longer && *longer != name) return std::nullopt;
    longer = name;
  }
  return longer;
}

}  // namespace ragno
