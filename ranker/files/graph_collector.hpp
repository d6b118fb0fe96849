#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "ranker/files/chunk.hpp"
#include "ranker/files/graph_file.hpp"
#include "ranker/files/parsing.hpp"

namespace ragno {

/// Gathers the nodes and edges that a reader finds. Edges refer to nodes by their ids, in any order. A node
/// is named by its label if it has one, and two nodes never become one because their labels are equal.
class GraphCollector {
 public:
  struct Edge {
    std::string_view source;
    std::string_view target;
    bool is_directed = true;
    double weight = 1;
    bool is_navigation = false;
  };

  /// Both arguments must outlive it.
  GraphCollector(const GraphFileOptions& options, ReadReport& report) : options_(options), report_(report) {}

  const GraphFileOptions& options() const { return options_; }
  void warn(std::string message) { report_.warnings.push_back(std::move(message)); }

  /// Returns false if the id was declared before.
  bool add_node(std::string_view id, std::string_view label = {});
  /// Declares `count` numbered nodes: from 0 if that id is in use, and otherwise from 1. Call it after adding
  /// the nodes or edges that may use id 0. Throws MalformedGraph above the limit.
  void add_numbered_nodes(std::size_t count);
  /// Returns whether the id was declared.
  bool has_node(std::string_view id) const;
  std::size_t declared_nodes() const { return graph_.nodes.size(); }

  /// An undirected edge becomes a link each way.
  void add_edge(const Edge& edge);

  /// Returns 1 if weights are not read or `text` is empty. Throws MalformedGraph if it is no weight.
  double weight_of(std::string_view text, const NumberedLine& line);

  /// Throws MalformedGraph if an edge has an end that was not declared.
  void require_declared_ends() const;

  /// Returns the graph, keyed by names, and reports it as read in `format`.
  Chunk finish(std::string_view format) &&;

 private:
  bool declare(Node key);
  bool is_declared(Node key) const;
  Chunk with_labels_as_names();

  const GraphFileOptions& options_;
  ReadReport& report_;
  Chunk graph_;  ///< It is keyed by the nodes' ids, and not by their labels.
  std::vector<bool> declared_numbers_;
  std::vector<bool> declared_texts_;
  std::unordered_map<Node, std::string> labels_;
  bool uses_zero_ = false;
  bool has_weights_ = false;
  std::size_t undirected_edges_ = 0;
};

}  // namespace ragno
