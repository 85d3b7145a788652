#pragma once

#include <cstdint>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"

// Where a run comes out of a loop of a decision graph, for each way to set the controls inside.
namespace sdpn {

/// A node's value, scaled from its range to [0, 1], is the probability of winning a game. One turn of that
/// game ends in a win, in a loss, or at a later node.
struct Turn {
  Rational win;
  std::map<std::uint32_t, Rational> onward;  ///< per node; what these and `win` leave of 1 is a loss

  auto operator<=>(const Turn&) const = default;
};

/// A decision diagram over controls, with a turn at each leaf. Equal items are shared, and a control that
/// cannot be met under the settings above it is not asked about.
class ExitDiagram {
 public:
  struct Item {
    TransitionId control = kNone;  ///< kNone for a leaf
    std::uint32_t if_off = kNone;
    std::uint32_t if_on = kNone;
    Turn turn = {};
  };

  enum class Reach : std::uint8_t {
    component,  ///< it asks about the controls of the node's component, and stops at the next that has others
    everything,
  };

  ExitDiagram(const Net& net, const DecisionGraph& graph, const Budget& budget);

  /// Bounds the node's value under every policy. Only a node whose range is not a point has a game.
  [[nodiscard]] const Interval& range(std::uint32_t node) const { return ranges_[node]; }
  /// The item for a run that arrives at the node. Throws LimitError, naming the loop and its controls, beyond
  /// the budget's size limit.
  std::uint32_t entry(std::uint32_t node, Reach reach);
  /// The leaf for a run that takes this link of a node with controls outside loops.
  std::uint32_t leaf_behind(std::uint32_t node, const DecisionGraph::Link& link);
  /// Valid until the next item is added.
  [[nodiscard]] const Item& operator[](std::uint32_t item) const { return items_[item]; }

 private:
  // The expected gain so far, and the probability of being at each node.
  struct Flow {
    Rational gain;
    std::map<std::uint32_t, Rational> at;

    void add(const Rational& probability, const DecisionGraph::Link& link);
  };

  [[nodiscard]] bool is_open(const DecisionGraph::Move& move) const;
  [[nodiscard]] bool is_active(const DecisionGraph::Move& move) const;
  TransitionId explore(const Flow& flow, DecisionGraph::Loop component);
  void pass_through(Flow& flow);
  TransitionId advance(Flow& flow, std::uint32_t lowest_asked);
  std::uint32_t leaf(std::uint32_t node, const Flow& flow);
  std::uint32_t test(TransitionId control, std::uint32_t if_off, std::uint32_t if_on);

  const Net& net_;
  const DecisionGraph& graph_;
  const Budget& budget_;
  std::vector<Interval> ranges_;
  std::vector<Item> items_;
  std::map<std::pair<std::uint32_t, Reach>, std::uint32_t> entries_;
  std::map<Turn, std::uint32_t> leaves_;
  std::map<std::tuple<TransitionId, std::uint32_t, std::uint32_t>, std::uint32_t> tests_;
  std::vector<std::uint32_t> settings_;  // per transition: 1 for deactivated, 0 for active, kNone for open
  std::vector<std::uint32_t> reached_;   // the nodes that the latest explore() found, ascending
  double size_ = 0;
};

}  // namespace sdpn
