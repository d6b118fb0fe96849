#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "base/choice.hpp"
#include "base/error.hpp"
#include "base/strings.hpp"

namespace ragno {

/// One setting, whether it comes as a flag, from the environment or from the settings file.
struct Option {
  /// A name such as "max-pages". It is in capitals for a positional argument, which only the command line
  /// gives.
  std::string name;
  /// The placeholder that help shows for the value. It is empty for a switch, which is set to "true" or
  /// "false".
  std::string value;
  std::string help;
  std::function<void(const std::string&)> set;  ///< Throws InputError for an invalid value.
  bool repeats = false;
  bool is_required = false;
  std::string section;  ///< Its table in the settings file; empty if it is read at the top level only.
  std::string group;    ///< The heading under which help lists it.

  bool is_positional() const { return is_upper(name.front()); }
};

template <class T>
struct Range {
  T min = 0;
  T max = std::numeric_limits<T>::max();
};

/// The options that a command declares. Each is bound to a variable, which may be a `std::optional`. The
/// variable's initial value is the default, and the variable must outlive the list.
class OptionList {
 public:
  /// Sets the table of the settings file in which the following options are looked up. It also
  /// starts that table's own group.
  void section(std::string name);
  /// Sets the heading under which help lists the following options, until the next group or section.
  void group(std::string subject) { group_ = std::move(subject); }

  Option& add(std::string name, std::string value, std::string help,
              std::function<void(const std::string&)> set);
  Option& flag(std::string name, bool& target, std::string help);
  Option& list(std::string name, std::string value, std::vector<std::string>& target, std::string help);

  Option& text(std::string name, std::string value, std::string& target, std::string help) {
    return add(std::move(name), std::move(value), std::move(help),
               [&target](const std::string& given) { target = given; });
  }

  Option& parsed(std::string name, std::string value, auto& target, auto parse, std::string help) {
    return add(std::move(name), std::move(value), std::move(help),
               [&target, parse](const std::string& given) { target = parse(given); });
  }

  template <class T>
  Option& number(std::string name, auto& target, Range<T> range, std::string help) {
    const auto parse = [range](std::string_view given) {
      const auto value = to_number<T>(trim(given));
      if (value && *value >= range.min && *value <= range.max) return *value;
      const std::string limits = range.max == Range<T>().max
                                     ? fmt::format("of at least {}", range.min)
                                     : fmt::format("from {} to {}", range.min, range.max);
      throw InputError("'{}' is not a {}number {}", trim(given), std::is_integral_v<T> ? "whole " : "",
                       limits);
    };
    return parsed(std::move(name), std::is_integral_v<T> ? "N" : "X", target, parse, std::move(help));
  }

  /// Adds a choice among `names`, which name the enumeration's values in order and must outlive the list.
  template <class Enum>
  Option& choice(std::string name, auto& target, std::span<const std::string_view> names, std::string help) {
    const auto parse = [names](std::string_view given) { return parse_choice<Enum>(given, names); };
    return parsed(std::move(name), joined(names, "|"), target, parse, std::move(help));
  }

  /// Adds a number of rows. The value 0 means all, and is stored as kAllRows.
  Option& row_limit(std::string name, std::size_t& target, std::string help);

  const std::vector<Option>& all() const { return options_; }

 private:
  static std::string joined(std::span<const std::string_view> names, std::string_view separator);

  std::string section_;
  std::string group_ = "Options";
  std::vector<Option> options_;
};

inline constexpr std::size_t kAllRows = std::numeric_limits<std::size_t>::max();

/// Parses a boolean such as "true", "no" or "1". Throws InputError for anything else.
bool parse_switch(std::string_view given);

}  // namespace ragno
