#include "ranker/files/graph_collector.hpp"

#include "base/units.hpp"

namespace ragno {

bool GraphCollector::is_declared(Node key) const {
  const std::vector<bool>& declared = key < Names::kNumberLimit ? declared_numbers_ : declared_texts_;
  const std::size_t index = key < Names::kNumberLimit ? key : key - Names::kNumberLimit;
  return index < declared.size() && declared[index];
}

bool GraphCollector::declare(Node key) {
  if (is_declared(key)) return false;
  std::vector<bool>& declared = key < Names::kNumberLimit ? declared_numbers_ : declared_texts_;
  const std::size_t index = key < Names::kNumberLimit ? key : key - Names::kNumberLimit;
  if (index >= declared.size()) declared.resize(index + 1);
  declared[index] = true;
  graph_.nodes.push_back(key);
  uses_zero_ = uses_zero_ || key == 0;
  return true;
}

bool GraphCollector::add_node(std::string_view id, std::string_view label) {
  const Node key = graph_.key_of(id);
  if (!trim(label).empty()) labels_.emplace(key, trim(label));
  return declare(key);
}

void GraphCollector::add_numbered_nodes(std::size_t count) {
  check_declared_nodes(count, options_.max_declared_nodes);
  const Node first = uses_zero_ ? 0 : 1;
  for (Node i = 0; i < count; ++i) declare(first + i);
  graph_.max_number = std::max(graph_.max_number, static_cast<Node>(count));
}

bool GraphCollector::has_node(std::string_view id) const {
  if (const auto number = Names::as_number(id)) return is_declared(*number);
  const auto found = graph_.text_keys.find(id);
  return found != graph_.text_keys.end() && is_declared(found->second);
}

void GraphCollector::add_edge(const Edge& edge) {
  const Node source = graph_.key_of(edge.source);
  const Node target = graph_.key_of(edge.target);
  graph_.links.emplace_back(source, target, edge.is_navigation);
  if (!edge.is_directed && source != target) graph_.links.emplace_back(target, source, edge.is_navigation);
  if (options_.weighted) graph_.weights.resize(graph_.links.size(), edge.weight);
  uses_zero_ = uses_zero_ || source == 0 || target == 0;
  undirected_edges_ += edge.is_directed ? 0 : 1;
}

double GraphCollector::weight_of(std::string_view text, const NumberedLine& line) {
  if (!options_.weighted || text.empty()) return 1;
  const auto weight = parse_weight(text);
  if (!weight) line.refuse(kWeightRule);
  has_weights_ = true;
  return *weight;
}

void GraphCollector::require_declared_ends() const {
  for (const RawLink link : graph_.links) {
    for (const Node key : {link.source(), link.target}) {
      if (!is_declared(key))
        throw MalformedGraph("an edge has the end {}, which is not among the file's nodes",
                             excerpt_of(graph_.name_of(key)));
    }
  }
}

Chunk GraphCollector::with_labels_as_names() {
  for (const RawLink link : graph_.links) {
    declare(link.source());
    declare(link.target);
  }
  const auto label_of = [&](Node key) {
    const auto found = labels_.find(key);
    return found == labels_.end() ? graph_.name_of(key) : found->second;
  };
  StringMap<std::size_t> uses;
  for (const Node key : graph_.nodes) ++uses[label_of(key)];

  Chunk named;
  std::unordered_map<Node, Node> new_keys;
  std::size_t renamed = 0;
  std::string example;
  for (const Node key : graph_.nodes) {
    std::string name = label_of(key);
    if (uses[name] > 1) {
      do {
        name += fmt::format(" ({})", graph_.name_of(key));
      } while (uses[name]++ > 0);
      if (renamed++ == 0) example = name;
    }
    named.nodes.push_back(new_keys[key] = named.key_of(name));
  }
  if (renamed > 0)
    warn(fmt::format("{} share their names, so each has its id added, as in {}", counted(renamed, "node"),
                     excerpt_of(example)));
  for (const RawLink link : graph_.links)
    named.links.emplace_back(new_keys[link.source()], new_keys[link.target], link.is_navigation());
  named.weights = std::move(graph_.weights);
  return named;
}

Chunk GraphCollector::finish(std::string_view format) && {
  report_.description = format;
  if (undirected_edges_ > 0)
    report_.description +=
        fmt::format(", with {} as links both ways", counted(undirected_edges_, "undirected edge"));
  if (has_weights_) report_.description += ", weighted";
  if (options_.weighted && !has_weights_) warn(std::string(kNoWeightsWarning));
  return labels_.empty() ? std::move(graph_) : with_labels_as_names();
}

}  // namespace ragno
