#pragma once

// A node's edges, to and from the tables `adjacency` and `edge_wording`.

#include <compare>
#include <cstdint>
#include <vector>

#include "schema/database.hpp"
#include "schema/ids.hpp"

namespace ragno {

struct Edge {
  UrlId target;
  bool is_navigation;
  std::uint32_t wording;  ///< A hash of the texts and contexts of the links behind it.

  auto operator<=>(const Edge&) const = default;
};

/// By rising target, with one edge to each.
using Edges = std::vector<Edge>;

Edges stored_edges(Database& db, UrlId node);
void store_edges(Database& db, UrlId node, const Edges& edges);
void delete_edges(Database& db, UrlId node);

}  // namespace ragno
