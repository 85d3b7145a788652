#include "libsdpn/analysis/decisions/graph.hpp"

#include <algorithm>
#include <utility>

#include "libsdpn/support/graph.hpp"

namespace sdpn {

bool can_idle(const DecisionGraph::Node& node) {
  return std::ranges::find(node.moves, kNone, &DecisionGraph::Move::control) == node.moves.end();
}

std::vector<TransitionId> controls_of(const DecisionGraph::Node& node) {
  std::vector<TransitionId> controls;
  for (const DecisionGraph::Move& move : node.moves) {
    if (move.control != kNone) controls.push_back(move.control);
  }
  return controls;
}

DecisionGraph::Loop component_of(const DecisionGraph& graph, std::uint32_t node) {
  const auto loop = std::ranges::upper_bound(graph.loops, node, {}, &DecisionGraph::Loop::end);
  return loop != graph.loops.end() && loop->begin <= node ? *loop : DecisionGraph::Loop{node, node + 1};
}

std::vector<std::uint32_t> sort_by_components(DecisionGraph& graph) {
  std::vector<Edge> edges;
  for (std::uint32_t node = 0; node < graph.nodes.size(); ++node)
    for_each_link(graph.nodes[node],
                  [&](const DecisionGraph::Link& link) { edges.emplace_back(node, link.node); });
  std::vector<std::uint32_t> starts;
  for (const DecisionGraph::Link& root : graph.roots) {
    if (root.node != kNone) starts.push_back(root.node);
  }
  const std::vector<bool> reached = reachable(graph.nodes.size(), edges, std::move(starts));
  const Rows<std::uint32_t> components = strong_components(count_of(graph.nodes), edges);

  std::vector<std::uint32_t> renumbered(graph.nodes.size(), kNone);
  std::vector<DecisionGraph::Node> sorted;
  graph.loops.clear();
  for (std::uint32_t index = 0; index < components.size(); ++index) {
    const auto members = components[index];
    if (!reached[members.front()]) continue;
    if (members.size() > 1) graph.loops.push_back({count_of(sorted), count_of(sorted) + count_of(members)});
    for (const std::uint32_t node : members) {
      renumbered[node] = count_of(sorted);
      sorted.push_back(std::move(graph.nodes[node]));
    }
  }
  graph.nodes = std::move(sorted);
  for (DecisionGraph::Node& node : graph.nodes)
    for_each_link(node, [&](DecisionGraph::Link& link) { link.node = renumbered[link.node]; });
  for (DecisionGraph::Link& root : graph.roots)
    root.node = root.node == kNone ? kNone : renumbered[root.node];
  return renumbered;
}

}  // namespace sdpn
