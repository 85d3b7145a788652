#include "libsdpn/analysis/decisions/graph.hpp"

#include <algorithm>
#include <utility>

#include "libsdpn/analysis/decisions/end_components.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn {
namespace {

void add_relays(DecisionGraph& graph) {
  for (std::uint32_t node = count_of(graph.nodes); node-- > 0;) {
    bool is_needed = false;
    for (DecisionGraph::Move& move : graph.nodes[node].moves) {
      if (move.link.node != node) continue;
      move.link.node = count_of(graph.nodes);
      is_needed = true;
    }
    if (!is_needed) continue;
    DecisionGraph::Node relay = {
        {{1, kNone, {0, node}}}, graph.nodes[node].idle, false, graph.nodes[node].idling};
    graph.nodes.push_back(std::move(relay));
  }
}

}  // namespace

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

std::vector<std::uint32_t> traps_of(const DecisionGraph& graph) {
  Rows<Arrow> arrows;
  for (const DecisionGraph::Node& node : graph.nodes) {
    for (const DecisionGraph::Move& move : node.moves) arrows.push({move.link.node, move.control != kNone});
    arrows.close_row();
  }
  return end_components(arrows);
}

Rational longest_odds(const DecisionGraph& graph, DecisionGraph::Loop range) {
  Rational odds = 1;
  for (std::uint32_t node = range.begin; node < range.end; ++node) {
    const std::vector<DecisionGraph::Move>& moves = graph.nodes[node].moves;
    if (moves.empty()) continue;
    Rational total;
    for (const DecisionGraph::Move& move : moves) total += move.rate;
    odds *= -(-total / std::ranges::min_element(moves, {}, &DecisionGraph::Move::rate)->rate).floor();
  }
  return odds;
}

// From each node such a path leads out or into a trap, so the node is visited that often at most.
Rational most_steps(const DecisionGraph& graph, DecisionGraph::Loop loop) {
  return longest_odds(graph, loop) * (loop.end - loop.begin);
}

std::vector<std::uint32_t> sort_by_components(DecisionGraph& graph) {
  add_relays(graph);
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
