#pragma once

// The typed requests that `Service` takes.

#include <span>
#include <string>
#include <string_view>

#include "ranker/solve/measure.hpp"
#include "reports/site_report.hpp"
#include "search/options.hpp"

namespace ragno {

struct SearchRequest {
  std::string query;
  SearchOptions options;
  bool may_build = true;    ///< Whether the caller may have the LSI space built, if there is none.
  bool logs_query = false;  ///< Whether the query is added to the profile that the options name.
};

struct SuggestRequest {
  std::string typed;
  std::size_t limit = 8;
  std::string profile;
};

struct ReportRequest {
  std::string_view name;
  ReportLimits limits;
};

struct TopRequest {
  Measure measure = Measure::pagerank;
  std::size_t limit = 20;
  double min_score = 0;
};

/// The most that the parameter `sections` can ask for.
inline constexpr std::size_t kMaxMoreSections = 5;

/// Whether a switch's value is "1", "true", "yes" or "on", in any case. Any other value means off.
bool is_on(std::string_view given);

/// One option of a search, as a flag, a query parameter or an argument of `ragno_search()` gives it.
struct SearchParameter {
  std::string_view name;
  std::string value;  ///< What help shows for its value. It is empty for a switch.
  std::string_view help;
  void (*set)(SearchOptions& options, std::string_view given);  ///< Throws InputError for a wrong value.
};

std::span<const SearchParameter> search_parameters();
/// Sets one of them. Throws InputError, which names the parameter, for a wrong value.
void set_search_parameter(SearchOptions& options, std::string_view name, std::string_view given);

}  // namespace ragno
