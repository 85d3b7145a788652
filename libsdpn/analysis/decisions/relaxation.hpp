#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/active_set.hpp"
#include "libsdpn/analysis/decisions/graph.hpp"

// The value of a decision graph when each node may set the open controls for itself. That bounds every
// constant policy, and is the value of one if no control is open.
namespace sdpn {

/// Per control of a graph: 1 for deactivated, 0 for active, kNone for open.
using Settings = std::vector<std::uint32_t>;

class Relaxation {
 public:
  /// A move in floating point, with its gain in units of the scale.
  struct Move {
    double gain;
    std::uint32_t node;
    double rate = 0;                ///< relative to the node's highest
    std::uint32_t control = kNone;  ///< an index into controls()
    bool taken = false;             ///< by the latest computation, if it reached the node
  };

  /// No node's value, and no link's, exceeds `scale` in magnitude.
  Relaxation(DecisionGraph graph, Rational scale, const Budget& budget);

  [[nodiscard]] const DecisionGraph& graph() const { return graph_; }
  /// Those that the graph has, ascending.
  [[nodiscard]] const std::vector<TransitionId>& controls() const { return controls_; }
  [[nodiscard]] Settings all_open() const { return Settings(controls_.size(), kNone); }

  /// The sum over the roots, enclosed by floating point with a proven error bound.
  Interval roughly(const Settings& settings);
  /// It starts from the latest choices, so it is quickest after roughly().
  Rational exactly(const Settings& settings);

  /// The node's moves, and last its idle link.
  [[nodiscard]] std::span<const Move> moves(std::uint32_t node) const { return moves_[node]; }
  /// From the latest computation, in units of the scale.
  [[nodiscard]] double value(std::uint32_t node) const { return node == kNone ? 0 : values_[node]; }
  /// From the latest exactly().
  [[nodiscard]] const Rational& exact_value(std::uint32_t node) const { return exact_values_[node]; }
  /// Of all computations so far, in about microseconds, but counted from sizes and not from the clock.
  [[nodiscard]] double work() const { return work_; }

 private:
  void find_reached(const Settings& settings);
  template <class Number>
  void compute(const Settings& settings, std::vector<Number>& values);
  template <class Number>
  void compute_node(std::uint32_t node, const Settings& settings, std::vector<Number>& values,
                    std::vector<Option<Number>>& options);
  template <class Number>
  void compute_loop(DecisionGraph::Loop range, const Settings& settings, std::vector<Number>& values);
  template <class Number>
  [[nodiscard]] Number worth(std::uint32_t node, std::size_t move, const std::vector<Number>& values) const;
  template <class Number>
  [[nodiscard]] Number rate(std::uint32_t node, std::size_t move) const;
  [[nodiscard]] double error_behind(const Move& move) const {
    return move.node == kNone ? 0 : errors_[move.node];
  }

  DecisionGraph graph_;
  Rational scale_;
  const Budget& budget_;
  std::vector<TransitionId> controls_;
  Rows<Move> moves_;
  std::vector<bool> is_stiff_;  // per node, whether its rates are too far apart for floating point
  std::vector<bool> reached_;   // per node, under the latest settings
  std::vector<double> values_;
  std::vector<double> errors_;  // per node, a bound on the error of values_ after roughly()
  std::vector<Rational> exact_values_;
  double work_ = 0;
};

/// Per node, its lowest and highest value if the policy could choose anew at every node.
std::vector<Interval> value_ranges(const DecisionGraph& graph, const Rational& scale, const Budget& budget);

}  // namespace sdpn
