#pragma once

#include <vector>

#include "libsdpn/analysis/decisions/frontier.hpp"
#include "libsdpn/solve/kit/tables/table.hpp"
#include "libsdpn/solve/solver.hpp"

namespace sdpn::solving {

/// Bounds the value of a frontier graph by letting each node choose its own active transitions. All rewards
/// are weighed together, so the bound is the maximum wherever the nodes of a cell agree.
///
/// An Assignment has an entry per switch: 1 for deactivated, 0 for active.
class FrontierBound {
 public:
  struct Advice {
    Assignment suggestion;  ///< what most of the weight wants
    Var branch = kNone;     ///< the switch on which the nodes that are reached disagree most, if any
  };

  /// The roots carry no gain. No sum of rewards exceeds `scale` in magnitude.
  FrontierBound(const Cells& cells, FrontierGraph graph, Rational scale, const Budget& budget);

  /// The controllable transitions of the graph's cells.
  [[nodiscard]] const std::vector<TransitionId>& switches() const { return switches_; }
  [[nodiscard]] std::size_t node_count() const { return graph_.nodes.size(); }

  /// Encloses an upper bound on every completion, which for a complete assignment is its value.
  Interval bound(const Assignment& fixed, Precision precision);
  /// From the choices of the latest bound().
  [[nodiscard]] Advice advise(const Assignment& fixed) const;

 private:
  // A link in floating point, with gains in units of the scale. Each node's idle link follows its others.
  struct Move {
    double gain;
    std::uint32_t node;
    double rate = 0;      // relative to the cell's highest
    Var control = kNone;  // its switch
    bool taken = false;   // in the latest bound
  };

  [[nodiscard]] double worth(const Move& move) const;
  double choose_roughly(std::span<Move> moves, const Assignment& fixed);
  Rational choose_exactly(std::uint32_t node, const Assignment& fixed,
                          std::span<const Rational> exact_values);
  [[nodiscard]] Rational rounding_error() const;

  const Cells& cells_;
  const Budget& budget_;
  FrontierGraph graph_;
  Rational scale_;
  std::vector<TransitionId> switches_;
  Rows<Move> moves_;
  Rational error_;
  std::vector<double> values_;  // per node, in the latest bound
  std::vector<Move*> optional_;
};

}  // namespace sdpn::solving
