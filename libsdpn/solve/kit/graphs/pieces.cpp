#include "libsdpn/solve/kit/graphs/pieces.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <unordered_map>
#include <utility>

#include "libsdpn/analysis/decisions/contraction.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn::solving {
namespace {

using Link = DecisionGraph::Link;

// What comes before the first controls joins nothing: it only gives each of them a weight. So those nodes go,
// and each node behind them gets a root that leads there with its probability.
void drop_plain_beginning(DecisionGraph& graph, Rational& constant) {
  std::vector<Rational> weights(graph.nodes.size());
  const auto pass_on = [&](const Rational& weight, const Link& link) {
    constant += weight * link.gain;
    if (link.node != kNone) weights[link.node] += weight;
  };
  for (const Link& root : std::exchange(graph.roots, {})) pass_on(1, root);
  for (std::uint32_t index = count_of(weights); index-- > 0;) {
    Rational weight = std::move(weights[index]);
    if (weight.is_zero()) continue;
    const DecisionGraph::Loop component = component_of(graph, index);
    const DecisionGraph::Node& node = graph.nodes[index];
    if (component.end - component.begin == 1 && !node.moves.empty() && controls_of(node).empty()) {
      Rational total;
      for (const DecisionGraph::Move& move : node.moves) total += move.rate;
      for (const DecisionGraph::Move& move : node.moves)
        pass_on(node.is_sum ? weight : weight * move.rate / total, move.link);
      continue;
    }
    for (; weight >= 1; weight -= 1) graph.roots.push_back({0, index});
    if (weight.is_zero()) continue;
    graph.roots.push_back({0, count_of(graph.nodes)});
    graph.nodes.push_back({{{weight, kNone, {0, index}}, {1 - weight, kNone, {}}}});
  }
  sort_by_components(graph);
}

// Nodes belong together if a link or a control joins them.
DisjointSets joined_nodes(const DecisionGraph& graph, bool through_sums) {
  DisjointSets together(graph.nodes.size());
  std::unordered_map<TransitionId, std::uint32_t> first_use;
  for (std::uint32_t index = 0; index < graph.nodes.size(); ++index) {
    if (graph.nodes[index].is_sum && !through_sums) continue;
    for_each_link(graph.nodes[index], [&](const Link& link) { together.unite(index, link.node); });
    for (const TransitionId control : controls_of(graph.nodes[index]))
      together.unite(index, first_use.try_emplace(control, index).first->second);
  }
  return together;
}

}  // namespace

Pieces independent_pieces(DecisionGraph graph) {
  Pieces pieces;
  if (std::ranges::any_of(graph.nodes,
                          [](const DecisionGraph::Node& node) { return !controls_of(node).empty(); }))
    drop_plain_beginning(graph, pieces.constant);
  const std::uint32_t node_count = count_of(graph.nodes);
  DisjointSets together = joined_nodes(graph, true);

  std::vector<std::uint32_t> piece_of(node_count);
  std::vector<std::uint32_t> local(node_count);
  for (std::uint32_t index = 0; index < node_count; ++index) {
    const std::uint32_t first = together.find(index);
    piece_of[index] = first == index ? count_of(pieces.graphs) : piece_of[first];
    DecisionGraph& piece = first == index ? pieces.graphs.emplace_back() : pieces.graphs[piece_of[index]];
    local[index] = count_of(piece.nodes);
    piece.nodes.push_back(std::move(graph.nodes[index]));
  }
  for (DecisionGraph& piece : pieces.graphs) {
    for (DecisionGraph::Node& node : piece.nodes)
      for_each_link(node, [&](Link& link) { link.node = local[link.node]; });
  }
  for (const DecisionGraph::Loop& loop : graph.loops)
    pieces.graphs[piece_of[loop.begin]].loops.push_back({local[loop.begin], local[loop.end - 1] + 1});
  for (const Link& root : graph.roots) {
    pieces.constant += root.gain;
    if (root.node != kNone) pieces.graphs[piece_of[root.node]].roots.push_back({0, local[root.node]});
  }
  return pieces;
}

// A control holds together all the nodes that have it. One that can close a trap does more: while it is open,
// it matters how often a run comes by, so the blocks around it cannot contract.
TransitionId best_separator(const DecisionGraph& graph, TransitionId contested) {
  constexpr std::size_t kWeightOfTrap = 8;
  const std::vector<std::uint32_t> trap_of = traps_of(graph);
  std::map<TransitionId, std::size_t> hold;
  for (std::uint32_t node = 0; node < trap_of.size(); ++node) {
    for (const DecisionGraph::Move& move : graph.nodes[node].moves) {
      const bool escapes =
          trap_of[node] != kNone && (move.link.node == kNone || trap_of[move.link.node] != trap_of[node]);
      if (move.control != kNone) hold[move.control] += escapes ? kWeightOfTrap : 1;
    }
  }
  const auto strongest = std::ranges::max_element(hold, {}, [](const auto& entry) { return entry.second; });
  return 2 * strongest->second > 3 * hold.at(contested) ? strongest->first : contested;
}

std::optional<DecisionGraph> module_of(const DecisionGraph& graph) {
  constexpr std::uint32_t kShared = kNone - 1;
  DisjointSets together = joined_nodes(graph, false);
  std::vector<std::uint32_t> owner(graph.nodes.size(), kNone);  // per set, the one sum that leads into it
  const auto claim = [&](std::uint32_t node, std::uint32_t sum) {
    std::uint32_t& known = owner[together.find(node)];
    known = known == kNone || known == sum ? sum : kShared;
  };
  for (const Link& root : graph.roots) claim(root.node, kShared);
  for (std::uint32_t index = 0; index < graph.nodes.size(); ++index) {
    if (!graph.nodes[index].is_sum) continue;
    claim(index, kShared);
    for_each_link(graph.nodes[index], [&](const Link& link) { claim(link.node, index); });
  }
  std::vector<std::size_t> uses(graph.nodes.size());
  for (std::uint32_t index = 0; index < graph.nodes.size(); ++index) {
    if (const std::uint32_t sum = owner[together.find(index)]; sum < kShared)
      uses[sum] += controls_of(graph.nodes[index]).size();
  }
  const auto sum = static_cast<std::uint32_t>(std::ranges::max_element(uses) - uses.begin());
  if (uses[sum] == 0) return std::nullopt;
  DecisionGraph parts = {graph.nodes, {}, {}};
  for_each_link(graph.nodes[sum], [&](const Link& link) {
    if (owner[together.find(link.node)] == sum) parts.roots.push_back({0, link.node});
  });
  sort_by_components(parts);
  return parts;
}

DecisionGraph with_settings(DecisionGraph graph, std::span<const TransitionId> controls,
                            const Settings& settings, const Budget& budget) {
  const auto setting_of = [&](const DecisionGraph::Move& move) {
    return move.control == kNone ? kNone : settings[position_in_sorted(controls, move.control)];
  };
  for (DecisionGraph::Node& node : graph.nodes) {
    std::erase_if(node.moves, [&](const DecisionGraph::Move& move) { return setting_of(move) == 1; });
    for (DecisionGraph::Move& move : node.moves) move.control = setting_of(move) == 0 ? kNone : move.control;
  }
  // An idle link that can no longer be taken would keep alive what no run reaches.
  const std::vector<std::uint32_t> trap_of = traps_of(graph);
  for (std::uint32_t node = 0; node < trap_of.size(); ++node) {
    if (trap_of[node] == kNone) graph.nodes[node].idle = {};
  }
  return contract(std::move(graph), budget);
}

}  // namespace sdpn::solving
