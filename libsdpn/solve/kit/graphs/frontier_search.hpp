#pragma once

#include <optional>
#include <vector>

#include "libsdpn/solve/kit/graphs/frontier_bound.hpp"
#include "libsdpn/solve/kit/search/branching.hpp"

namespace sdpn::solving {

/// Depth-first branch and bound on a piece of a frontier graph that shares no switch with the rest.
class FrontierPiece {
 public:
  explicit FrontierPiece(FrontierBound bound);

  void run(const Goals& goals, Turn& turn);

  [[nodiscard]] const std::vector<TransitionId>& switches() const { return bound_.switches(); }
  [[nodiscard]] const Assignment& best() const { return best_; }
  /// Of the maximum. The lower end is the value of best().
  [[nodiscard]] Interval bounds() const;
  [[nodiscard]] bool is_complete() const { return open_.empty() && set_aside_ <= value_; }

 private:
  /// Where to branch, unless the subproblem is done with.
  std::optional<FrontierBound::Advice> examine(Subproblem& node, const Goals& goals, Turn& turn);
  bool is_closed(const Subproblem& node, const Goals& goals);
  Interval bound(const Assignment& fixed, Precision precision, Turn& turn);

  FrontierBound bound_;
  Assignment best_;
  Rational value_;
  std::vector<Subproblem> open_;
  Rational set_aside_;  // the most that anything is worth which the goals dropped
};

/// An exact search of a whole net, which is quick where few places matter at once, however many rewards share
/// its decisions. Its bounds hold whenever it is stopped.
class FrontierSearch {
 public:
  /// Nothing if the net's frontiers are too many for the turn.
  static std::optional<FrontierSearch> within(const Safc& safc, Turn turn, const Budget& budget);

  /// False if the turn ended first.
  bool run(const Goals& goals, Turn turn) { return run_each(pieces_, bounds(), goals, turn); }

  [[nodiscard]] Witness witness() const;
  [[nodiscard]] Interval value() const { return Interval::exactly(bounds().lower); }
  [[nodiscard]] Interval bounds() const;

 private:
  FrontierSearch(const Cells& cells, FrontierGraph graph, const Budget& budget);

  const Net* net_;
  Rational constant_;
  std::vector<FrontierPiece> pieces_;
};

}  // namespace sdpn::solving
