#include "libsdpn/solve/kit/graphs/graph_search.hpp"

#include <algorithm>
#include <utility>

#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn::solving {
namespace {

// Nodes belong together if a link or a control joins them. Roots lose their gains.
std::vector<DecisionGraph> independent_pieces(const Net& net, DecisionGraph graph) {
  using Link = DecisionGraph::Link;
  const std::uint32_t node_count = count_of(graph.nodes);  // transitions are numbered after them
  DisjointSets together(node_count + net.transition_count());
  for (std::uint32_t index = 0; index < node_count; ++index) {
    for_each_link(graph.nodes[index], [&](const Link& link) { together.unite(index, link.node); });
    for (const TransitionId control : controls_of(graph.nodes[index]))
      together.unite(index, node_count + control);
  }

  std::vector<DecisionGraph> pieces;
  std::vector<std::uint32_t> piece_of(node_count);
  std::vector<std::uint32_t> local(node_count);
  for (std::uint32_t index = 0; index < node_count; ++index) {
    const std::uint32_t first = together.find(index);
    piece_of[index] = first == index ? count_of(pieces) : piece_of[first];
    DecisionGraph& piece = first == index ? pieces.emplace_back() : pieces[piece_of[index]];
    local[index] = count_of(piece.nodes);
    piece.nodes.push_back(std::move(graph.nodes[index]));
  }
  for (DecisionGraph& piece : pieces) {
    for (DecisionGraph::Node& node : piece.nodes)
      for_each_link(node, [&](Link& link) { link.node = local[link.node]; });
  }
  for (const DecisionGraph::Loop& loop : graph.loops)
    pieces[piece_of[loop.begin]].loops.push_back({local[loop.begin], local[loop.end - 1] + 1});
  for (const Link& root : graph.roots) {
    if (root.node != kNone) pieces[piece_of[root.node]].roots.push_back({0, local[root.node]});
  }
  return pieces;
}

}  // namespace

GraphSearch::GraphSearch(const Net& net, DecisionGraph graph, Precision precision, const Budget& budget)
    : net_(&net) {
  for (const DecisionGraph::Link& root : graph.roots) constant_ += root.gain;
  const Rational scale = reward_span(net);
  for (DecisionGraph& piece : independent_pieces(net, std::move(graph)))
    pieces_.emplace_back(Relaxation(std::move(piece), scale, budget), precision);
}

bool GraphSearch::run(const Goals& goals, double work) {
  return run_each(pieces_, bounds(), goals,
                  [&](PolicySearch& piece, const Goals& own) { return piece.run(own, work); });
}

void GraphSearch::make_value_exact() {
  for (PolicySearch& piece : pieces_) piece.make_value_exact();
}

bool GraphSearch::is_complete() const { return std::ranges::all_of(pieces_, &PolicySearch::is_complete); }

Interval GraphSearch::value() const {
  Interval total = Interval::exactly(constant_);
  for (const PolicySearch& piece : pieces_) total = total + piece.value();
  return total;
}

Interval GraphSearch::bounds() const {
  Interval total = Interval::exactly(constant_);
  for (const PolicySearch& piece : pieces_) total = total + piece.bounds();
  return total;
}

Witness GraphSearch::witness() const {
  std::vector<bool> off(net_->transition_count());
  for (const PolicySearch& piece : pieces_) {
    for (std::size_t i = 0; i < piece.controls().size(); ++i) off[piece.controls()[i]] = piece.best()[i] != 0;
  }
  return policy_without(*net_, off);
}

}  // namespace sdpn::solving
