#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "libsdpn/solve/elimination/assessment.hpp"
#include "libsdpn/solve/kit/search/branching.hpp"

// Branch and bound over the decisions of one part.
namespace sdpn::solving {

/// Depth-first branch and bound on one part. It works in floating point with proven error bounds, and turns
/// to exact arithmetic only where two intervals overlap. Its bounds hold whenever it is stopped.
class PartSearch {
 public:
  /// With Precision::approximate, near ties are left undecided and widen the bounds instead.
  PartSearch(Part part, Precision precision, const Resources& resources);

  struct Terms {
    Reach reach = Reach::any;
    /// Is told of the work too.
    std::function<void(double)> rival = {};
  };
  /// It can be run again after any exception.
  void run(const Goals& goals, const Terms& terms);
  void make_value_exact();

  [[nodiscard]] const Part& part() const { return part_; }
  [[nodiscard]] const Assignment& best() const { return best_; }
  /// Of best().
  [[nodiscard]] const Interval& value() const { return value_; }
  /// Of the maximum.
  [[nodiscard]] Interval bounds() const;
  /// No assignment is better than best(), near ties aside.
  [[nodiscard]] bool is_complete() const {
    return open_.empty() && (!given_up_ || *given_up_ <= value_.lower);
  }

 private:
  struct Run {
    const Goals& goals;
    Reach reach;
    Resources resources;
  };

  /// Nothing if the subproblem is done with.
  std::optional<Assessment> examine(Subproblem& node, const Run& run);
  bool is_closed(const Subproblem& node, const Goals& goals);
  Assessment assess(Subproblem& node, Precision precision, const Run& run);
  void offer(const Assignment& assignment, Interval value);
  void set_aside(const Rational& upper_bound);

  Part part_;
  Precision precision_;
  Resources resources_;
  Assignment best_;
  Interval value_;
  bool tabulated_ = false;
  bool evaluated_ = false;  // value_ is more than the part's range
  std::vector<Subproblem> open_;
  Rational set_aside_;  // the most that anything is worth which was dropped without being beaten
  std::optional<Rational> given_up_;  // the same for what the goals dropped, rather than a near tie
};

}  // namespace sdpn::solving
