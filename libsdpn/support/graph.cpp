#include "libsdpn/support/graph.hpp"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

#include <span>

namespace sdpn {
namespace {

Rows<std::uint32_t> members_by_label(const std::vector<std::uint32_t>& labels, std::uint32_t label_count) {
  std::vector<Edge> pairs;
  pairs.reserve(labels.size());
  for (std::uint32_t node = 0; node < labels.size(); ++node) pairs.emplace_back(labels[node], node);
  return Rows<std::uint32_t>::grouped(label_count, pairs);
}

// Within a strong component every node has a successor, so following them must revisit a node.
std::vector<std::uint32_t> cycle_within(std::span<const std::uint32_t> component, std::uint32_t node_count,
                                        const std::vector<Edge>& edges) {
  std::vector<bool> inside(node_count);
  for (const std::uint32_t node : component) inside[node] = true;
  std::vector<std::uint32_t> successor(node_count, kNone);
  for (const auto& [from, to] : edges) {
    if (inside[from] && inside[to] && successor[from] == kNone) successor[from] = to;
  }
  std::vector<std::uint32_t> path;
  std::uint32_t node = component.front();
  for (; inside[node]; node = successor[node]) {
    inside[node] = false;
    path.push_back(node);
  }
  path.erase(path.begin(), std::find(path.begin(), path.end(), node));
  return path;
}

}  // namespace

Rows<std::uint32_t> strong_components(std::uint32_t node_count, const std::vector<Edge>& edges) {
  if (node_count == 0) return {};
  using Graph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                   boost::no_property, std::uint32_t, std::size_t>;
  const Graph graph(boost::edges_are_unsorted_multi_pass, edges.begin(), edges.end(), node_count);
  std::vector<std::uint32_t> labels(node_count);
  // Tarjan's algorithm numbers a component when it is complete, which is after those that it reaches.
  const auto count = boost::strong_components(
      graph, boost::make_iterator_property_map(labels.begin(), get(boost::vertex_index, graph)));
  return members_by_label(labels, count);
}

Rows<std::uint32_t> connected_components(std::uint32_t node_count, const std::vector<Edge>& edges) {
  DisjointSets sets(node_count);
  for (const auto& [from, to] : edges) sets.unite(from, to);
  std::vector<std::uint32_t> label_of_root(node_count, kNone);
  std::vector<std::uint32_t> labels(node_count);
  std::uint32_t count = 0;
  for (std::uint32_t node = 0; node < node_count; ++node) {
    std::uint32_t& label = label_of_root[sets.find(node)];
    if (label == kNone) label = count++;
    labels[node] = label;
  }
  return members_by_label(labels, count);
}

std::vector<bool> reachable(std::size_t node_count, const std::vector<Edge>& edges,
                            std::vector<std::uint32_t> starts) {
  const auto successors = Rows<std::uint32_t>::grouped(node_count, edges);
  std::vector<bool> reached(node_count);
  while (!starts.empty()) {
    const std::uint32_t node = starts.back();
    starts.pop_back();
    if (!reached[node]) append(starts, successors[node]);
    reached[node] = true;
  }
  return reached;
}

Ordering topological_order(std::uint32_t node_count, const std::vector<Edge>& edges) {
  if (std::ranges::all_of(edges, [](const Edge& edge) { return edge.first < edge.second; })) {
    return {indices(node_count), {}};
  }
  std::vector<Edge> reversed;
  reversed.reserve(edges.size());
  for (const auto& [from, to] : edges) {
    if (from == to) return {{}, {from}};
    reversed.emplace_back(to, from);
  }
  const Rows<std::uint32_t> components = strong_components(node_count, reversed);
  for (std::uint32_t index = 0; index < components.size(); ++index) {
    if (components[index].size() > 1) return {{}, cycle_within(components[index], node_count, edges)};
  }
  return {to_vector(components.items()), {}};
}

}  // namespace sdpn
