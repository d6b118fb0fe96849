#include "cli/options.hpp"

#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace ragno {

void OptionList::section(std::string name) {
  static const std::map<std::string_view, std::string_view> subjects{
      {"crawl", "Crawling"}, {"rank", "Ranking"},        {"search", "Searching"},
      {"serve", "Serving"},  {"schedule", "Scheduling"}, {"cluster", "More than one machine"}};
  const auto found = subjects.find(name);
  group_ = found == subjects.end() ? "Options" : found->second;
  section_ = std::move(name);
}

Option& OptionList::add(std::string name, std::string value, std::string help,
                        std::function<void(const std::string&)> set) {
  return options_.emplace_back(Option{std::move(name), std::move(value), std::move(help), std::move(set),
                                      false, false, section_, group_});
}

bool parse_switch(std::string_view given) {
  const std::string word = to_lower(given);
  if (!is_one_of(word, {"true", "yes", "on", "1", "false", "no", "off", "0"}))
    throw InputError("'{}' is not true or false", given);
  return is_one_of(word, {"true", "yes", "on", "1"});
}

Option& OptionList::flag(std::string name, bool& target, std::string help) {
  return parsed(std::move(name), "", target, parse_switch, std::move(help));
}

Option& OptionList::list(std::string name, std::string value, std::vector<std::string>& target,
                         std::string help) {
  Option& option = add(std::move(name), std::move(value), std::move(help),
                       [&target](const std::string& given) { target.push_back(given); });
  option.repeats = true;
  return option;
}

Option& OptionList::row_limit(std::string name, std::size_t& target, std::string help) {
  const auto parse = [](std::string_view given) {
    const auto count = to_number<std::size_t>(given);
    if (!count) throw InputError("'{}' is not a whole number of rows, or 0 for all", trim(given));
    return *count == 0 ? kAllRows : *count;
  };
  return parsed(std::move(name), "N", target, parse, std::move(help));
}

std::string OptionList::joined(std::span<const std::string_view> names, std::string_view separator) {
  return fmt::format("{}", fmt::join(names, separator));
}

}  // namespace ragno
