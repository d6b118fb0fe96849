#include "ranker/files/what_if.hpp"

#include <map>

#include "base/delimited.hpp"
#include "base/error.hpp"
#include "base/input_file.hpp"
#include "base/strings.hpp"
#include "base/utf8.hpp"
#include "ranker/files/layout.hpp"
#include "ranker/files/node_weights.hpp"

namespace ragno {
namespace {

using Edge = std::pair<Node, Node>;

constexpr std::string_view kBetweenWords = " \t,;|\"";

bool is_header(std::string_view line) {
  const std::string lower = to_lower(line);
  const auto words = split(lower, kBetweenWords);
  const auto has = [&](std::string_view word) { return std::ranges::count(words, word) > 0; };
  return (has("source") || has("from")) && (has("target") || has("to") || has("destination"));
}

/// Takes the verb off the line's start, or finds it at its end. Without one, the link is to be added.
bool take_is_added(std::string_view& line) {
  for (const std::string_view verb : {"add", "remove", "+", "-"}) {
    const std::string_view bare = trim_left(line, "\"");
    const std::string_view rest = bare.substr(std::min(verb.size(), bare.size()));
    if (!starts_with_ignoring_case(bare, verb) || rest.empty() ||
        (verb.size() > 1 && !contains(kBetweenWords, rest.front())))
      continue;
    line = trim_left(rest.substr(line.starts_with('"') && rest.starts_with('"') ? 1 : 0), " \t,;|");
    return verb == "add" || verb == "+";
  }
  const auto words = split(line, kBetweenWords);
  return words.size() < 3 || !is_one_of(to_lower(words.back()), {"-", "remove"});
}

Edge read_edge(std::string_view line, const Names& names) {
  std::optional<std::string> unknown;
  for (const char separator : kSeparators) {
    const auto fields = split_row(line, separator);
    if (fields.size() < 2) continue;
    const auto source = find_node(names, fields[0]);
    const auto target = find_node(names, fields[1]);
    if (source && target) return {*source, *target};
    if (source || !unknown) unknown = fields[source ? 1 : 0];
  }
  if (unknown) throw InputError("unknown node: '{}' is not in the graph", one_line(*unknown));
  throw InputError("expected `+ source target` or `- source target`");
}

}  // namespace

Graph with_changes_from(const std::string& path, const NamedGraph& named, const BuildOptions& options) {
  std::map<Edge, bool> exists;
  const std::string text = read_text_file(path);
  std::string_view rest = text;
  for (int number = 1; !rest.empty(); ++number) {
    std::string_view line = trim(take_line(rest));
    if (trim(line, ",;\t ").empty() || line.starts_with('#')) continue;
    try {
      const bool is_added = take_is_added(line);
      Edge edge = read_edge(line, named.names);
      if (options.transpose) std::swap(edge.first, edge.second);
      bool& is_there =
          exists
              .try_emplace(edge, std::ranges::binary_search(named.graph.sources_of(edge.second), edge.first))
              .first->second;
      if (!is_added && !is_there) throw InputError("there is no such link to remove");
      is_there = is_added;
    } catch (const InputError& error) {
      if (!exists.empty() || !is_header(line))
        throw InputError("{}, line {}: {}", path, number, error.what());
    }
  }
  if (exists.empty()) throw InputError("{} is empty: it holds no change, such as `+ source target`", path);

  RawLinks links = links_of(named.graph);
  std::erase_if(links[0], [&](RawLink link) { return exists.contains({link.source(), link.target}); });
  for (const auto& [edge, is_there] : exists) {
    if (is_there) links[0].emplace_back(edge.first, edge.second);
  }
  return build_graph(named.graph.nodes(), std::move(links), {.keep_self_links = options.keep_self_links});
}

}  // namespace ragno
