#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace ragno {

/// The header fields of a response, kept as the "Name: value\r\n" lines in which they are stored.
class Headers {
 public:
  Headers() = default;
  explicit Headers(std::string_view lines);

  /// Takes a line as it came. One that starts with a blank continues the line before.
  void add_line(std::string_view line);

  /// The first value, or empty. Names are compared without case.
  std::string_view get(std::string_view name) const;
  std::vector<std::string_view> all(std::string_view name) const;

  /// The fields with these names, in this order and spelling.
  Headers only(std::initializer_list<std::string_view> names) const;

  const std::string& lines() const { return lines_; }
  bool operator==(const Headers&) const = default;

 private:
  std::string lines_;
};

}  // namespace ragno
