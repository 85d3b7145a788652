#pragma once

#include <optional>
#include <vector>

#include "libsdpn/solve/kit/graphs/advice.hpp"
#include "libsdpn/solve/kit/search/branching.hpp"
#include "libsdpn/solve/solver.hpp"

// Branch and bound over the constant policies of one connected decision graph.
namespace sdpn::solving {

/// Its bounds hold whenever it is stopped.
class PolicySearch {
 public:
  /// With Precision::approximate, near ties are left undecided and widen the bounds instead.
  PolicySearch(Relaxation relaxation, Precision precision);

  /// Takes what it does off `work_left`. False if that runs out first.
  bool run(const Goals& goals, double& work_left);
  void make_value_exact();

  [[nodiscard]] const std::vector<TransitionId>& controls() const { return relaxation_.controls(); }
  [[nodiscard]] const Settings& best() const { return best_; }
  /// Of best().
  [[nodiscard]] const Interval& value() const { return value_; }
  /// Of the maximum.
  [[nodiscard]] Interval bounds() const;
  /// No policy is better than best(), near ties aside.
  [[nodiscard]] bool is_complete() const {
    return open_.empty() && (!given_up_ || *given_up_ <= value_.lower);
  }

 private:
  /// Where to branch, unless the subproblem is done with.
  std::optional<Advice> examine(Subproblem& node, const Goals& goals);
  std::optional<Advice> examine_exactly(Subproblem& node, const Goals& goals);
  bool is_closed(const Subproblem& node, const Goals& goals);

  Relaxation relaxation_;
  Precision precision_;
  Settings best_;
  Interval value_;
  std::vector<Subproblem> open_;
  Rational set_aside_;  // the most that anything is worth which was dropped without being beaten
  std::optional<Rational> given_up_;  // the same for what the goals dropped, rather than a near tie
};

}  // namespace sdpn::solving
