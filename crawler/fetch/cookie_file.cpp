#include "crawler/fetch/cookie_file.hpp"

#include <ctime>

#include "base/error.hpp"
#include "base/input_file.hpp"
#include "base/strings.hpp"

namespace ragno {
namespace {

/// Normalises one line of a cookies.txt. Editors turn tabs into spaces, so any whitespace separates the first
/// six fields, and the value is the rest of the line. Returns an empty string for an expired cookie, and
/// std::nullopt for a malformed line.
std::optional<std::string> normalised_cookie(std::string_view line) {
  const auto field = [&line] {
    line = trim_left(line);
    return take_while(line, [](char c) { return !is_space(c); });
  };
  const auto flag = [&field] {
    const std::string word = to_lower(field());
    return is_one_of(word, {"true", "false"}) ? std::optional(word == "true" ? "TRUE" : "FALSE")
                                              : std::nullopt;
  };
  const auto written_domain = field();
  // A cookie's domain has no port, but Python writes one.
  const auto domain =
      std::ranges::count(written_domain, ':') == 1 ? cut(written_domain, ':').first : written_domain;
  const auto subdomains = flag();
  const auto path = field();
  const auto secure = flag();
  // Some exporters write fractions, or -1 for a session cookie; Python leaves the field out.
  const auto expiry = line.starts_with("\t\t") ? 0.0 : to_number<double>(field());
  const auto name = field();
  if (!subdomains || !secure || !expiry || name.empty()) return std::nullopt;
  if (*expiry > 0 && *expiry < static_cast<double>(std::time(nullptr))) return std::string();
  return fmt::format("{}\t{}\t{}\t{}\t{:.0f}\t{}\t{}", domain, *subdomains, path, *secure,
                     std::max(*expiry, 0.0), name, trim(line));
}

}  // namespace

std::vector<std::string> read_cookie_file(const std::string& path) {
  constexpr std::string_view kHttpOnly = "#HttpOnly_";
  const std::string text = read_text_file(path);
  std::vector<std::string> cookies;
  std::string_view rest = text;
  for (int number = 1; !rest.empty(); ++number) {
    std::string_view line = trim(take_line(rest));
    if (line.starts_with(kHttpOnly)) line.remove_prefix(kHttpOnly.size());
    if (line.empty() || line.starts_with('#')) continue;
    auto cookie = normalised_cookie(line);
    if (!cookie) {
      throw InputError(
          "{}, line {}: not a cookie in the cookies.txt format (domain, subdomains, path, secure, expiry, "
          "name, value). Export the cookies in that format, or use --header 'Cookie: name=value'",
          path, number);
    }
    if (!cookie->empty()) cookies.push_back(std::move(*cookie));
  }
  if (cookies.empty())
    throw InputError("{} holds no cookie that is still valid. Log in and export them again", path);
  return cookies;
}

}  // namespace ragno
