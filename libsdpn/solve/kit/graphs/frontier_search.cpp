#include "libsdpn/solve/kit/graphs/frontier_search.hpp"

#include "libsdpn/analysis/decisions/cell_cases.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn::solving {
namespace {

// Nodes belong together if a link or a cell with switches joins them. Roots lose their gains.
std::vector<FrontierGraph> independent_pieces(const Cells& cells, FrontierGraph graph) {
  const std::uint32_t node_count = count_of(graph.nodes);  // cells are numbered after them
  DisjointSets together(node_count + cells.size());
  const auto for_links = [](FrontierGraph::Node& node, const auto& visit) {
    for (FrontierGraph::Link& link : node.fired) {
      if (link.node != kNone) visit(link.node);
    }
    if (node.idle.node != kNone) visit(node.idle.node);
  };
  for (std::uint32_t index = 0; index < node_count; ++index) {
    FrontierGraph::Node& node = graph.nodes[index];
    for_links(node, [&](std::uint32_t target) { together.unite(index, target); });
    if (!switches_of(cells, node.cell).empty()) together.unite(index, node_count + node.cell);
  }

  std::vector<FrontierGraph> pieces;
  std::vector<std::uint32_t> piece_of(node_count);
  std::vector<std::uint32_t> local(node_count);
  for (std::uint32_t index = 0; index < node_count; ++index) {
    const std::uint32_t first = together.find(index);
    piece_of[index] = first == index ? count_of(pieces) : piece_of[first];
    FrontierGraph& piece = first == index ? pieces.emplace_back() : pieces[piece_of[index]];
    local[index] = count_of(piece.nodes);
    for_links(piece.nodes.emplace_back(std::move(graph.nodes[index])),
              [&](std::uint32_t& target) { target = local[target]; });
  }
  for (const FrontierGraph::Link& root : graph.roots) {
    if (root.node != kNone) pieces[piece_of[root.node]].roots.push_back({0, local[root.node]});
  }
  return pieces;
}

}  // namespace

FrontierPiece::FrontierPiece(FrontierBound bound) : bound_(std::move(bound)) {
  const Assignment open(switches().size(), kNone);
  open_.push_back({open, bound_.bound(open, Precision::approximate).upper});
  best_ = bound_.advise(open).suggestion;
  set_aside_ = value_ = bound_.bound(best_, Precision::exact).lower;
}

Interval FrontierPiece::bounds() const {
  return {value_, highest_bound(open_, std::max(value_, set_aside_))};
}

Interval FrontierPiece::bound(const Assignment& fixed, Precision precision, Turn& turn) {
  constexpr double kRoughNode = 0.05;
  constexpr double kExactNode = 3;
  turn.spend(1 + static_cast<double>(bound_.node_count()) *
                     (precision == Precision::exact ? kExactNode : kRoughNode));
  return bound_.bound(fixed, precision);
}

bool FrontierPiece::is_closed(const Subproblem& node, const Goals& goals) {
  if (node.upper_bound > std::max(value_, goals.floor.value_or(value_))) return false;
  set_aside_ = std::max(set_aside_, node.upper_bound);
  return true;
}

std::optional<FrontierBound::Advice> FrontierPiece::examine(Subproblem& node, const Goals& goals,
                                                            Turn& turn) {
  for (const Precision precision : {Precision::approximate, Precision::exact}) {
    if (is_closed(node, goals)) return std::nullopt;
    const Interval found = bound(node.fixed, precision, turn);
    node.upper_bound = std::min(node.upper_bound, found.upper);
    if (is_closed(node, goals)) return std::nullopt;

    FrontierBound::Advice advice = bound_.advise(node.fixed);
    if (advice.suggestion != best_ && bound(advice.suggestion, Precision::approximate, turn).upper > value_) {
      if (Rational value = bound(advice.suggestion, Precision::exact, turn).lower; value > value_) {
        value_ = std::move(value);
        best_ = advice.suggestion;
      }
    }
    if (advice.branch != kNone && found.lower > value_) return advice;
  }
  // With exact choices and no disagreement, the suggestion attains the bound.
  if (node.upper_bound > value_) throw std::logic_error("a frontier bound is neither attained nor contested");
  return std::nullopt;
}

void FrontierPiece::run(const Goals& goals, Turn& turn) {
  while (!open_.empty() && (!goals.enough || value_ <= *goals.enough)) {
    const std::optional<FrontierBound::Advice> advice = examine(open_.back(), goals, turn);
    const Subproblem node = std::move(open_.back());
    open_.pop_back();
    if (advice) push_branches(open_, node, advice->branch, 2, advice->suggestion[advice->branch]);
    if (goals.progress) goals.progress(bounds());
  }
}

std::optional<FrontierSearch> FrontierSearch::within(const Safc& safc, Turn turn, const Budget& budget) {
  constexpr double kMostSteps = 1 << 24;
  constexpr double kBytesPerStep = 256;
  const double steps =
      std::min({turn.left(), kMostSteps, static_cast<double>(budget.free_bytes()) / kBytesPerStep});
  std::optional<FrontierGraph> graph = frontier_graph_within(safc, steps, budget);
  if (!graph) return std::nullopt;
  return FrontierSearch(safc.cells, std::move(*graph), budget);
}

FrontierSearch::FrontierSearch(const Cells& cells, FrontierGraph graph, const Budget& budget)
    : net_(&cells.net()) {
  for (const FrontierGraph::Link& root : graph.roots) constant_ += root.gain;
  const Interval range = reward_range(*net_);
  for (FrontierGraph& piece : independent_pieces(cells, std::move(graph)))
    pieces_.emplace_back(FrontierBound(cells, std::move(piece), range.upper - range.lower, budget));
}

Interval FrontierSearch::bounds() const {
  Interval total = Interval::exactly(constant_);
  for (const FrontierPiece& piece : pieces_) total = total + piece.bounds();
  return total;
}

Witness FrontierSearch::witness() const {
  std::vector<bool> off(net_->transition_count());
  for (const FrontierPiece& piece : pieces_) {
    for (std::size_t i = 0; i < piece.switches().size(); ++i) off[piece.switches()[i]] = piece.best()[i] != 0;
  }
  return policy_without(*net_, off);
}

}  // namespace sdpn::solving
