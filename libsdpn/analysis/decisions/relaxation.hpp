#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/active_set.hpp"
#include "libsdpn/analysis/decisions/graph.hpp"

// The value of a decision graph when each node may set the open controls for itself. That bounds every
// constant policy, and is the value of one if no control is open.
namespace sdpn {

/// Per control of a graph: 1 for deactivated, 0 for active, kNone for open.
using Settings = std::vector<std::uint32_t>;

/// How large the values of a graph are.
struct Magnitude {
  // NOLINTNEXTLINE(google-explicit-constructor): rewards are paid once, so their sum is both
  Magnitude(const Rational& bound) : Magnitude(bound, bound) {}
  Magnitude(Rational typical, Rational bound)
      : unit(typical.is_zero() ? 1 : std::move(typical)), most(std::move(bound)) {}

  /// Floating point counts in these.
  Rational unit;
  /// No node's value exceeds it under a policy that is allowed, nor does that of several roots together.
  Rational most;

  /// Stands for the value of a policy that is not allowed. Whatever the other roots add, it stays below
  /// -most.
  [[nodiscard]] Rational of_forbidden() const { return -2 * most - 1; }
};

/// Where idling is forbidden, the nodes choose among the ways that let every run end.
class Relaxation {
 public:
  /// A move in floating point, with its gain in the magnitude's units.
  struct Move {
    double gain;
    std::uint32_t node;
    double rate = 0;                ///< relative to the node's highest
    std::uint32_t control = kNone;  ///< an index into controls()
    bool taken = false;             ///< by the latest computation, if it reached the node
  };

  Relaxation(DecisionGraph graph, Magnitude magnitude, const Budget& budget);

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
  /// From the latest computation, in the magnitude's units.
  [[nodiscard]] double value(std::uint32_t node) const { return node == kNone ? 0 : values_[node]; }
  /// From the latest exactly().
  [[nodiscard]] const Rational& exact_value(std::uint32_t node) const { return exact_values_[node]; }
  /// From the latest computation: whether a run can come by.
  [[nodiscard]] bool is_reached(std::uint32_t node) const { return reached_[node]; }
  /// From the latest computation: whether the move is deactivated, or would keep a run from ending.
  [[nodiscard]] bool is_ruled_out(const Move& move, const Settings& settings) const;
  /// From the latest computation: a loop whose nodes could keep a run among gains. Its values are only a
  /// crude bound, which its choices do not attain.
  [[nodiscard]] const std::optional<DecisionGraph::Loop>& runaway() const { return runaway_; }
  [[nodiscard]] bool may_idle() const { return may_idle_; }
  /// Of all computations so far, in about microseconds, but counted from sizes and not from the clock.
  [[nodiscard]] double work() const { return work_; }

 private:
  bool find_doomed(const Settings& settings);
  void find_reached(const Settings& settings);
  template <class Number>
  [[nodiscard]] Number gain(std::uint32_t node, std::size_t move) const;
  template <class Number>
  bool compute(const Settings& settings, std::vector<Number>& values);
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
  Magnitude magnitude_;
  const Budget& budget_;
  std::vector<TransitionId> controls_;
  Rows<Move> moves_;
  std::vector<bool> is_stiff_;  // per node, whether its numbers are too far apart for floating point
  bool may_idle_ = true;
  std::vector<bool> doomed_;  // per node, under the latest settings; empty where idling is allowed
  std::optional<DecisionGraph::Loop> runaway_;
  std::vector<bool> reached_;  // per node, under the latest settings
  std::vector<double> values_;
  std::vector<double> errors_;  // per node, a bound on the error of values_ after roughly()
  std::vector<Rational> exact_values_;
  double work_ = 0;
};

/// Per node, its lowest and highest value if the policy could choose anew at every node, or bounds on them.
std::vector<Interval> value_ranges(const DecisionGraph& graph, const Rational& scale, const Budget& budget);

}  // namespace sdpn
