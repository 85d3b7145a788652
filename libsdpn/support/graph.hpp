#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "libsdpn/support/lists.hpp"

// The only door to Boost.Graph, whose headers are slow to compile.
namespace sdpn {

using Edge = std::pair<std::uint32_t, std::uint32_t>;

/// Union-find. Each set is represented by its smallest member.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(indices(count)) {}

  std::uint32_t find(std::uint32_t node) {
    while (parents_[node] != node) {
      parents_[node] = parents_[parents_[node]];
      node = parents_[node];
    }
    return node;
  }
  void unite(std::uint32_t first, std::uint32_t second) {
    first = find(first);
    second = find(second);
    parents_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

/// The strongly connected components, each after all those that it reaches.
Rows<std::uint32_t> strong_components(std::uint32_t node_count, const std::vector<Edge>& edges);

/// The components when edges have no direction, ordered by their smallest node, each ascending.
Rows<std::uint32_t> connected_components(std::uint32_t node_count, const std::vector<Edge>& edges);

/// Per node, whether some path of edges, possibly empty, leads to it from one of the starts.
std::vector<bool> reachable(std::size_t node_count, const std::vector<Edge>& edges,
                            std::vector<std::uint32_t> starts);

struct Ordering {
  std::vector<std::uint32_t> order;  ///< each node before its successors; empty if there is a cycle
  std::vector<std::uint32_t> cycle;  ///< each node has an edge to the next, and the last to the first
};

/// Nodes that are already in a topological order keep it.
Ordering topological_order(std::uint32_t node_count, const std::vector<Edge>& edges);

}  // namespace sdpn
