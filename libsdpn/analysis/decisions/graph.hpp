#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/net.hpp>
#include <sdpn/rational.hpp>

#include "libsdpn/support/lists.hpp"

// A net's value under every constant policy, as one graph. The solver searches it, and the encodings spell it
// out.
namespace sdpn {

/// A run follows active moves at random, by their rates, and collects the gains of their links.
///
/// A link that lies on a cycle has no gain. Neither idle links nor the links of a sum lie on cycles.
struct DecisionGraph {
  /// Worth `gain` plus the value of `node`; kNone is worth 0.
  struct Link {
    Rational gain;
    std::uint32_t node = kNone;

    bool operator==(const Link&) const = default;
  };

  struct Move {
    Rational rate;
    TransitionId control;  ///< the move is active when this transition is; kNone if it always is
    Link link;

    bool operator==(const Move&) const = default;
  };

  struct Node {
    std::vector<Move> moves;  ///< no two with the same control
    /// What the node is worth under a policy that traps the run here: no move is active, or every active path
    /// leads back. Where no policy can do that, it is not used.
    Link idle = {};
    /// The node is worth the sum of its moves' links, and not their mean.
    bool is_sum = false;

    bool operator==(const Node&) const = default;
  };

  /// The nodes of a strongly connected component of several.
  struct Loop {
    std::uint32_t begin;
    std::uint32_t end;
  };

  /// Links lead to earlier nodes, or to others of the same loop.
  std::vector<Node> nodes;
  std::vector<Loop> loops;  ///< ascending
  /// The net's value is the sum of these.
  std::vector<Link> roots;
};

/// Visits each link of the node that leads to a node.
template <class Node, class Visit>
void for_each_link(Node& node, const Visit& visit) {
  for (auto& move : node.moves) {
    if (move.link.node != kNone) visit(move.link);
  }
  if (node.idle.node != kNone) visit(node.idle);
}

/// Whether some policy leaves none of its moves active.
bool can_idle(const DecisionGraph::Node& node);

/// In the order of its moves.
std::vector<TransitionId> controls_of(const DecisionGraph::Node& node);

/// The loop of the node, or the node alone.
DecisionGraph::Loop component_of(const DecisionGraph& graph, std::uint32_t node);

/// Sorts the nodes of a graph that is in any order, finds its loops, and drops what no root leads to. No node
/// may link to itself. Returns each node's new index, or kNone.
std::vector<std::uint32_t> sort_by_components(DecisionGraph& graph);

}  // namespace sdpn
