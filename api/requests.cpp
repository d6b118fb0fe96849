#include "api/requests.hpp"

#include <algorithm>
#include <limits>

#include <fmt/ranges.h>

#include "base/choice.hpp"
#include "base/expects.hpp"
#include "base/strings.hpp"

namespace ragno {
namespace {

std::size_t parse_count(std::string_view given) {
  const auto count = to_number<std::size_t>(trim(given));
  if (!count) throw InputError("'{}' is not a whole number of at least 0", trim(given));
  return *count;
}

template <Query::Kind kind>
void add_filter(SearchOptions& options, std::string_view given) {
  options.filters.push_back({kind, std::string(given)});
}

}  // namespace

bool is_on(std::string_view given) { return is_one_of(to_lower(given), {"1", "true", "yes", "on"}); }

std::span<const SearchParameter> search_parameters() {
  using Given = std::string_view;
  static const std::vector<SearchParameter> parameters{
      {"limit", "N", "Results to show (default: 10; 0 for all)",
       [](SearchOptions& it, Given given) {
         const std::size_t count = parse_count(given);
         it.limit = count == 0 ? std::numeric_limits<std::size_t>::max() : count;
       }},
      {"offset", "N", "Results to pass over first",
       [](SearchOptions& it, Given given) { it.offset = parse_count(given); }},
      {"order", fmt::format("{}", fmt::join(kOrderNames, "|")),
       "Default: best, text relevance blended with PageRank",
       [](SearchOptions& it, Given given) { it.order = parse_choice<Order>(given, kOrderNames); }},
      {"match", fmt::format("{}", fmt::join(kMatchNames, "|")),
       "Which words a page needs. Default: auto, which forgives, but all for --json and --batch",
       [](SearchOptions& it, Given given) { it.match = parse_choice<Match>(given, kMatchNames); }},
      {"prefix", "", "Treat the last word as unfinished",
       [](SearchOptions& it, Given given) { it.is_prefix = is_on(given); }},
      {"verbatim", "", "With --match auto, correct no spelling",
       [](SearchOptions& it, Given given) { it.is_verbatim = is_on(given); }},
      {"sections", "N", "More sections to give for each page (default: 0; at most 5)",
       [](SearchOptions& it, Given given) {
         it.more_sections = std::min(parse_count(given), kMaxMoreSections);
       }},
      {"facets", "", "Count the results by language, type and top-level folder",
       [](SearchOptions& it, Given given) { it.facets = is_on(given); }},
      {"explain", "", "Show the parts of each score",
       [](SearchOptions& it, Given given) { it.explain = is_on(given); }},
      {"site", "HOST", "The same as site:HOST in the query", add_filter<Query::Kind::site>},
      {"lang", "CODE", "The same as lang:CODE in the query", add_filter<Query::Kind::lang>},
      {"type", "html|pdf|text", "The same as type:KIND in the query", add_filter<Query::Kind::type>},
      {"folder", "NAME", "Only pages in this folder of their site, such as guide or docs/api",
       add_filter<Query::Kind::folder>},
      {"topic", "N", "The same as topic:N in the query", add_filter<Query::Kind::topic>}};
  return parameters;
}

void set_search_parameter(SearchOptions& options, std::string_view name, std::string_view given) {
  const auto parameter = std::ranges::find(search_parameters(), name, &SearchParameter::name);
  expects(parameter != search_parameters().end());
  try {
    parameter->set(options, given);
  } catch (const InputError& error) {
    throw InputError("{}: {}", name, error.what());
  }
}

}  // namespace ragno
