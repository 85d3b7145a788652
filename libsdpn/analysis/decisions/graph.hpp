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
/// Only a net's costs put gains on a cycle. Neither idle links nor the links of a sum lie on cycles.
struct DecisionGraph {
  /// Whether a policy may trap a run at a node. If it may not at one, it may not at any of the graph.
  enum class Idling : std::uint8_t {
    allowed,
    forbidden,
    forbidden_elsewhere,  ///< and other nodes see to that, so this one need not be kept for it
  };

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
    Idling idling = Idling::allowed;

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

/// Per node, its end component; see end_components().
std::vector<std::uint32_t> traps_of(const DecisionGraph& graph);

/// Whatever is active, a path through these nodes that visits none twice is taken at least once in so many
/// runs.
Rational longest_odds(const DecisionGraph& graph, DecisionGraph::Loop range);

/// Bounds the expected number of steps in a loop until the run leaves it or is trapped, whatever is active.
Rational most_steps(const DecisionGraph& graph, DecisionGraph::Loop loop);

/// Sorts the nodes of a graph that is in any order, finds its loops, and drops what no root leads to. A move
/// from a node to itself is led through a new node. Returns each node's new index, or kNone.
std::vector<std::uint32_t> sort_by_components(DecisionGraph& graph);

}  // namespace sdpn
