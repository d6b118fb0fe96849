#include "ranker/files/node_weights.hpp"

#include <algorithm>

#include "base/delimited.hpp"
#include "base/error.hpp"
#include "base/input_file.hpp"
#include "base/strings.hpp"
#include "base/url.hpp"
#include "base/utf8.hpp"
#include "ranker/files/layout.hpp"
#include "ranker/files/parsing.hpp"
#include "ranker/solve/random_walk.hpp"

namespace ragno {
namespace {

struct Entry {
  Node node;
  std::string weight;
};

struct Columns {
  std::size_t node = 0;
  std::size_t weight = 1;
  bool are_named = false;
};

/// Names may contain any separator, so each is tried until one yields the name of a node. Returns
/// std::nullopt if none does.
std::optional<Entry> read_entry(std::string_view line, const Names& names, const Columns& columns) {
  if (const auto node = find_node(names, line)) return Entry{*node, ""};
  for (const char separator : kSeparators) {
    auto fields = split_row(line, separator);
    fields.resize(std::max({fields.size(), columns.node + 1, columns.weight + 2}));
    const auto node = find_node(names, fields[columns.node]);
    if (!node) continue;
    // In "a,1,500" the weight is not simply 1.
    const bool weight_is_split = !columns.are_named && to_number<double>(fields[2]);
    return Entry{*node, weight_is_split ? fields[1] + ' ' + fields[2] : fields[columns.weight]};
  }
  const std::size_t last = line.find_last_of(" ,;");
  const auto node = last == kNotFound ? std::nullopt : find_node(names, trim(line.substr(0, last)));
  return node ? std::optional(Entry{*node, std::string(line.substr(last + 1))}) : std::nullopt;
}

std::optional<Columns> columns_named_in(std::string_view line) {
  for (const char separator : kSeparators) {
    const auto headings = split_row(to_lower(line), separator);
    const auto column = [&](std::string_view choices) {
      for (const std::string_view choice : split(choices)) {
        if (const auto found = std::ranges::find(headings, choice); found != headings.end())
          return static_cast<std::size_t>(found - headings.begin());
      }
      return kNotFound;
    };
    const std::size_t node = column("node url page address name id");
    const std::size_t weight = column("weight score value");
    if (node != kNotFound && std::ranges::none_of(line, is_digit))
      return Columns{node, weight == kNotFound ? node + 1 : weight, true};
  }
  return std::nullopt;
}

double read_weight(std::string_view text) {
  if (text.empty() || text == "#" || text.starts_with("# ")) return 1;
  const auto weight = parse_real(text);
  if (!weight) throw InputError("the weight '{}' is not a plain number, such as 1500 or 0.5", text);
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
  std::optional<InputError> unknown_node_error;  // Deferred: the line may be a title above a header.
  Columns columns;
  bool has_entries = false;
  std::string_view rest = text;
  for (int line_number = 1; !rest.empty(); ++line_number) {
    const std::string_view line = trim(take_line(rest));
    const auto entry = read_entry(line, names, columns);
    if (entry) {
      if (unknown_node_error) break;
      has_entries = true;
      try {
        weights[entry->node] += read_weight(entry->weight);
      } catch (const InputError& error) {
        throw InputError("{}, line {}: {}", path, line_number, error.what());
      }
    } else if (const auto header =
                   has_entries || line.starts_with('#') ? std::nullopt : columns_named_in(line)) {
      columns = *header;
      unknown_node_error.reset();
    } else if (!unknown_node_error && !trim(line, ",;\" \t").empty() && !line.starts_with('#')) {
      unknown_node_error = InputError("{}, line {}: unknown node: '{}' is not in the graph", path,
                                      line_number, one_line(line));
    }
  }
  if (unknown_node_error) throw InputError(*unknown_node_error);
  if (!normalise(weights)) throw InputError("{} is empty: it names no node with a weight above zero", path);
  return weights;
}

}  // namespace ragno
