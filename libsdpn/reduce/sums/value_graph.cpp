// The frontier graph is small where many controls lie along a narrow net, and the summed graph where much
// chance lies between few controls. Neither size is known beforehand, so each gets an allowance from the
// other.
#include "libsdpn/reduce/sums/value_graph.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "libsdpn/analysis/decisions/frontier.hpp"
#include "libsdpn/reduce/sums/summed_graph.hpp"

namespace sdpn {
namespace {

constexpr double kMostSummedMoves = 1 << 20;
constexpr double kMostSummingWork = 2e10;

// Those of the nodes that lead to a control. The others fold into constants.
double open_moves(const DecisionGraph& graph) {
  std::vector<bool> is_open;
  double moves = 0;
  for (const DecisionGraph::Node& node : graph.nodes) {
    bool open = !controls_of(node).empty();
    for_each_link(node, [&](const DecisionGraph::Link& link) { open = open || is_open[link.node]; });
    is_open.push_back(open);
    if (open) moves += static_cast<double>(node.moves.size());
  }
  return moves;
}

std::vector<std::vector<TransitionId>> cells_of_controls(const Cells& cells) {
  std::vector<std::vector<TransitionId>> found;
  for (CellId cell = 0; cell < cells.size(); ++cell) {
    if (cells.net().is_controllable(cells.transitions(cell).front()))
      found.push_back(to_vector(cells.transitions(cell)));
  }
  return found;
}

std::optional<ValueGraph> better_graph(const Safc& safc, const Budget& budget) {
  constexpr double kHandful = 64;
  constexpr double kBriefWork = 2e8;
  constexpr double kStepsPerMove = 8;
  const double brief_walk = (1 << 14) + 64.0 * safc.cells.size();
  std::optional<DecisionGraph> walked = frontier_graph_within(safc, brief_walk, budget);
  if (walked && open_moves(*walked) <= kHandful) return ValueGraph{std::move(*walked)};
  std::optional<DecisionGraph> summed = walked
                                            ? summed_graph(safc, open_moves(*walked) / 2, kBriefWork, budget)
                                            : summed_graph(safc, kMostSummedMoves, kMostSummingWork, budget);
  if (summed && !walked && kStepsPerMove * open_moves(*summed) > brief_walk)
    walked = frontier_graph_within(safc, kStepsPerMove * open_moves(*summed), budget);
  if (summed && (!walked || open_moves(*summed) < open_moves(*walked)))
    return ValueGraph{std::move(*summed), true};
  return walked ? std::optional(ValueGraph{std::move(*walked)}) : std::nullopt;
}

}  // namespace

ValueGraph value_graph(const Safc& safc, Encoding encoding, Controls controls, const Budget& budget) {
  if (encoding == Encoding::automatic && controls == Controls::picks) {
    if (auto summed = summed_graph(safc, kMostSummedMoves, kMostSummingWork, budget))
      return {std::move(*summed), true, cells_of_controls(safc.cells)};
  } else if (encoding == Encoding::automatic) {
    if (auto better = better_graph(safc, budget)) return std::move(*better);
  }
  return {frontier_graph(safc, budget)};
}

std::vector<std::vector<Branch>> picks_of(const DecisionGraph::Node& node) {
  std::vector<std::vector<Branch>> picks;
  picks.reserve(node.moves.size() + 1);
  for (const DecisionGraph::Move& move : node.moves) picks.push_back({{1, &move.link}});
  picks.push_back({{1, &node.idle}});
  return picks;
}

}  // namespace sdpn
