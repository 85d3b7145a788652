#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "libsdpn/solve/kit/branching.hpp"
#include "libsdpn/solve/kit/graphs/advice.hpp"
#include "libsdpn/solve/solver.hpp"

// Branch and bound over the constant policies of one connected decision graph.
namespace sdpn::solving {

/// Its bounds hold whenever it is stopped.
class PolicySearch {
 public:
  /// With Precision::approximate, near ties are left undecided and widen the bounds instead.
  PolicySearch(Relaxation relaxation, Precision precision);

  [[nodiscard]] bool has_more_to_do(const Goals& goals) const {
    return !open_.empty() && (!goals.enough || value_.lower <= *goals.enough);
  }
  /// Closes the top subproblem, or branches on it.
  void step(const Goals& goals);
  /// At the end: makes sure that the search is complete, has enough, or lies wholly below the floor.
  void settle_against(const Goals& goals);
  void make_value_exact();

  /// Starts again from these subproblems, the last on top, which the caller then searches in its own way. One
  /// of them must hold a best policy.
  void split(const std::vector<Settings>& cases);
  [[nodiscard]] bool is_split() const { return is_split_; }
  /// The control on which the first bound's nodes disagreed most.
  [[nodiscard]] std::uint32_t most_contested() const { return most_contested_; }
  [[nodiscard]] const Settings& top() const { return open_.back().fixed; }
  /// Keeps a policy that is better. A near tie is decided only if the offer is final.
  void offer(const Settings& policy, bool is_final);
  void bound_top(const Rational& upper_bound);
  bool close_top_if_beaten(const Goals& goals);
  /// Its best policy has been offered.
  void close_top();

  [[nodiscard]] const DecisionGraph& graph() const { return relaxation_.graph(); }
  [[nodiscard]] double work() const { return relaxation_.work(); }
  [[nodiscard]] const std::vector<TransitionId>& controls() const { return relaxation_.controls(); }
  [[nodiscard]] const Settings& best() const { return best_; }
  /// Of best().
  [[nodiscard]] const Interval& value() const { return value_; }
  /// Of the maximum.
  [[nodiscard]] Interval bounds() const;
  /// No policy is better than best(), near ties aside.
  [[nodiscard]] bool is_complete() const {
    return open_.empty() && (!given_up_ || *given_up_ <= value_.lower || *given_up_ < set_aside_);
  }

 private:
  /// Where to branch, unless the subproblem is done with.
  std::optional<Advice> examine(Subproblem& node, const Goals& goals);
  std::optional<Advice> examine_exactly(Subproblem& node, const Goals& goals);
  bool is_closed(const Subproblem& node, const Goals& goals);

  Relaxation relaxation_;
  Precision precision_;
  std::uint32_t most_contested_ = 0;
  bool is_split_ = false;
  Settings best_;
  Interval value_;
  std::vector<Subproblem> open_;
  Rational set_aside_;  // the most that anything is worth which was dropped without being beaten
  std::optional<Rational> given_up_;  // the same for what the goals dropped, rather than a near tie
};

}  // namespace sdpn::solving
