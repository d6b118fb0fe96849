#include "search/profile/bookmark_file.hpp"

#include <set>

#include "base/error.hpp"
#include "base/input_file.hpp"
#include "base/utf8.hpp"
#include "base/xml.hpp"

namespace ragno {
namespace {

/// Takes an attribute's value, in either kind of quotes or in none.
std::string_view take_value(std::string_view& text) {
  text = trim_left(text, " \t\n=");
  if (!text.starts_with('"') && !text.starts_with('\''))
    return take_while(text, [](char c) { return !is_space(c) && c != '>'; });
  const auto [value, rest] = cut(text.substr(1), text.front());
  text = rest;
  return value;
}

}  // namespace

// The format is one fixed line for each bookmark: <DT><A HREF="..." ...>title</A>.
std::vector<Bookmark> read_bookmark_file(const std::string& path) {
  const std::string text = read_text_file(path);
  std::vector<Bookmark> bookmarks;
  std::set<std::string> seen;
  bool has_links = false;
  for (std::string_view rest = cut(text, '<').second; !rest.empty(); rest = cut(rest, '<').second) {
    if (rest.size() < 2 || to_lower(rest[0]) != 'a' || !is_space(rest[1])) continue;
    has_links = true;
    std::optional<Url> url;
    for (rest = trim_left(rest.substr(1)); !rest.empty() && rest[0] != '>'; rest = trim_left(rest)) {
      const std::string_view name =
          take_while(rest, [](char c) { return c != '=' && c != '>' && !is_space(c); });
      const std::string_view value = trim_left(rest).starts_with('=') ? take_value(rest) : "";
      if (equals_ignoring_case(name, "href")) url = Url::parse(xml_unescaped(value));
    }
    const std::string_view title = cut(cut(rest, '>').second, '<').first;
    if (url && seen.insert(url->bare().text()).second)
      bookmarks.push_back({url->bare().text(), one_line(xml_unescaped(title))});
  }
  if (!has_links)
    throw InputError("{} holds no bookmark. In your browser's bookmark manager, export them as HTML", path);
  return bookmarks;
}

}  // namespace ragno
