#include "ranker/files/node_weights.hpp"

#include <cmath>

#include "base/delimited.hpp"
#include "base/error.hpp"
#include "base/input_file.hpp"
#include "base/strings.hpp"
#include "base/url.hpp"
#include "base/utf8.hpp"
#include "ranker/solve/walk.hpp"

namespace ragno {
namespace {

struct Entry {
  Node node;
  std::string weight;
};

/// Names may hold any separator, so the graph decides: the reading that names a node is the right one.
std::optional<Entry> read_entry(std::string_view line, const Names& names) {
  if (const auto node = find_node(names, line)) return Entry{*node, ""};
  for (const char separator : {'\t', ';', ',', '|', ' '}) {
    auto fields = split_row(line, separator);
    fields.resize(std::max<std::size_t>(fields.size(), 2));
    if (const auto node = find_node(names, fields[0])) return Entry{*node, fields[1]};
  }
  const std::size_t last = line.find_last_of(" ,;");
  const auto node = last == kNotFound ? std::nullopt : find_node(names, trim(line.substr(0, last)));
  return node ? std::optional(Entry{*node, std::string(line.substr(last + 1))}) : std::nullopt;
}

bool is_header(std::string_view line) {
  const std::string lower = to_lower(line);
  const auto words = split(lower, " \t,;|\"");
  return !words.empty() && is_one_of(words.front(), {"node", "url", "page", "name", "id", "address"});
}

double read_weight(std::string text) {
  if (text.empty() || text.starts_with('#')) return 1;
  const bool may_be_thousands = text.size() > 4 && text[text.size() - 4] == ',' && !text.starts_with('0');
  if (!may_be_thousands) std::ranges::replace(text, ',', '.');
  const auto weight = to_number<double>(trim_left(text, "+"));
  if (!weight || !std::isfinite(*weight))
    throw InputError("the weight '{}' is not a plain number, such as 1500 or 0.5", text);
  if (*weight < 0) throw InputError("the weight {} is negative", text);
  return *weight;
}

}  // namespace

std::optional<Node> find_node(const Names& names, std::string_view name) {
  if (const auto node = names.find(name)) return node;
  const auto url = Url::parse(name);
  return url ? names.find(url->bare().text()) : std::nullopt;
}

Scores read_node_weights(const std::string& path, const Names& names) {
  const std::string text = read_text_file(path);
  Scores weights(names.size());
  std::optional<InputError> unknown;  // It may yet turn out to be a title above a header.
  bool has_entries = false;
  std::string_view rest = text;
  for (int number = 1; !rest.empty(); ++number) {
    const std::string_view line = trim(take_line(rest));
    const auto entry = read_entry(line, names);
    if (entry) {
      if (unknown) break;
      has_entries = true;
      try {
        weights[entry->node] += read_weight(entry->weight);
      } catch (const InputError& error) {
        throw InputError("{}, line {}: {}", path, number, error.what());
      }
    } else if (!has_entries && is_header(line)) {
      unknown.reset();
    } else if (!unknown && !trim(line, ",;\" \t").empty() && !line.starts_with('#')) {
      unknown =
          InputError("{}, line {}: unknown node: '{}' is not in the graph", path, number, one_line(line));
    }
  }
  if (unknown) throw InputError(*unknown);
  if (!normalise(weights)) throw InputError("{} is empty: it names no node with a weight above zero", path);
  return weights;
}

}  // namespace ragno
