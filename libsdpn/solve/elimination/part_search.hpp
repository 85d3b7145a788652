#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "libsdpn/solve/elimination/assessment.hpp"
#include "libsdpn/solve/kit/branching.hpp"

// Branch and bound over the decisions of one part.
namespace sdpn::solving {

/// Depth-first branch and bound on one part. It works in floating point with proven error bounds, and turns
/// to exact arithmetic only where two intervals overlap. Its findings hold whenever it is stopped.
class PartSearch {
 public:
  /// With Precision::approximate, near ties are left undecided and widen the bounds instead. The part must
  /// outlive it.
  PartSearch(const Part& part, Precision precision);

  /// Until it is complete or meets the goals. False if a bound was beyond the reach.
  Resumable<bool> run(const CurrentGoals& goals, Reach reach, Allowance& allowance);
  [[nodiscard]] Findings findings() const;

 private:
  struct Run {
    const Goals& goals;
    Reach reach;
    Allowance& allowance;
  };
  enum class Verdict : std::uint8_t { closed, open, out_of_reach };

  /// If the subproblem stays open, `result` says where to branch.
  Resumable<Verdict> examine(Subproblem& node, Assessment& result, const Run& run);
  bool is_closed(const Subproblem& node, const Goals& goals);
  Resumable<bool> assess(Subproblem& node, Precision precision, Assessment& result, const Run& run);
  Resumable<> offer(const Assignment& assignment, Interval& value, Allowance& allowance);
  Resumable<> make_value_exact(Allowance& allowance);
  void set_aside(const Rational& upper_bound);
  [[nodiscard]] bool has_enough(const Goals& goals) const {
    return goals.enough && value_.lower > *goals.enough;
  }
  [[nodiscard]] bool is_complete() const {
    return open_.empty() && (!given_up_ || *given_up_ <= value_.lower || *given_up_ < set_aside_);
  }

  const Part& part_;
  Precision precision_;
  Assignment best_;
  Interval value_;
  bool evaluated_ = false;  // value_ is more than the part's range
  std::vector<Subproblem> open_;
  Rational set_aside_;  // the most that anything is worth which was dropped without being beaten
  std::optional<Rational> given_up_;  // the same for what the goals dropped, rather than a near tie
};

}  // namespace sdpn::solving
