// Depth-first branch and bound with bounds from elimination, after Park and Darwiche ("Solving MAP exactly
// using systematic search", 2003). The maximum is always at most the highest bound among the open
// subproblems, the best assignment and what was set aside.
#include "libsdpn/solve/elimination/part_search.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace sdpn::solving {

PartSearch::PartSearch(const Part& part, Precision precision)
    : part_(part),
      precision_(precision),
      best_(part_.sizes.size()),
      value_(range_of(part_)),
      open_{{Assignment(part_.sizes.size(), kNone), value_.upper}},
      set_aside_(value_.lower) {}

Findings PartSearch::findings() const {
  const Rational upper = highest_bound(open_, std::max(evaluated_ ? value_.upper : value_.lower, set_aside_));
  const Proof proof = precision_ == Precision::exact ? Proof::full : Proof::near_ties_aside;
  return {best_, {value_.lower, std::min(value_.upper, upper)}, upper, is_complete() ? proof : Proof::none};
}

Resumable<> PartSearch::make_value_exact(Allowance& allowance) {
  if (!value_.is_exact()) value_ = co_await evaluate(part_, best_, Precision::exact, allowance);
  evaluated_ = true;
}

void PartSearch::set_aside(const Rational& upper_bound) { set_aside_ = std::max(set_aside_, upper_bound); }

Resumable<> PartSearch::offer(const Assignment& assignment, Interval& value, Allowance& allowance) {
  if (evaluated_ && value.upper <= value_.lower) co_return;
  if (evaluated_ && assignment == best_) {
    if (value.is_exact()) value_ = value;
    co_return;
  }
  if (evaluated_ && value.lower < value_.upper) {
    if (precision_ == Precision::approximate) {
      set_aside(value.upper);
      co_return;
    }
    co_await make_value_exact(allowance);
    if (!value.is_exact()) value = co_await evaluate(part_, assignment, Precision::exact, allowance);
    if (value.lower <= value_.lower) co_return;
  }
  best_ = assignment;
  value_ = value;
  evaluated_ = true;
}

bool PartSearch::is_closed(const Subproblem& node, const Goals& goals) {
  if (evaluated_ && node.upper_bound <= value_.lower) return true;
  if (!goals.floor || node.upper_bound > *goals.floor) return false;
  set_aside(node.upper_bound);
  given_up_ = std::max(given_up_.value_or(node.upper_bound), node.upper_bound);
  return true;
}

Resumable<bool> PartSearch::assess(Subproblem& node, Precision precision, Assessment& result,
                                   const Run& run) {
  Goals own = run.goals;
  if (evaluated_) own.floor = std::max(value_.lower, own.floor.value_or(value_.lower));
  std::optional<Assessment> found =
      co_await solving::assess(part_, node.fixed, precision, run.reach, own, run.allowance);
  if (!found) co_return false;
  result = std::move(*found);
  node.upper_bound = std::min(node.upper_bound, result.bound.upper);
  if (evaluated_ && node.upper_bound <= value_.lower) co_return true;
  Interval value = result.bound;
  if (!result.attained)
    value = co_await evaluate(part_, result.suggestion, Precision::approximate, run.allowance);
  co_await offer(result.suggestion, value, run.allowance);
  co_return true;
}

Resumable<PartSearch::Verdict> PartSearch::examine(Subproblem& node, Assessment& result, const Run& run) {
  const Goals& goals = run.goals;
  if (is_closed(node, goals)) co_return Verdict::closed;
  bool is_in_reach = co_await assess(node, Precision::approximate, result, run);
  if (!is_in_reach) co_return Verdict::out_of_reach;
  if ((result.attained && result.doubtful.empty()) || is_closed(node, goals)) co_return Verdict::closed;
  if (!result.attained && result.bound.lower > value_.upper) co_return Verdict::open;

  // The bound and the best value are too close for floating point.
  if (precision_ == Precision::approximate) {
    set_aside(node.upper_bound);
    co_return Verdict::closed;
  }
  if (result.attained) {
    // What the search has fixed stays so, or it would come back to this subproblem for ever.
    const Assignment before = std::exchange(node.fixed, result.suggestion);
    for (const Var decision : result.doubtful) node.fixed[decision] = before[decision];
  }
  co_await make_value_exact(run.allowance);
  is_in_reach = co_await assess(node, Precision::exact, result, run);
  if (!is_in_reach) co_return Verdict::out_of_reach;
  co_return result.attained || is_closed(node, goals) ? Verdict::closed : Verdict::open;
}

Resumable<bool> PartSearch::run(const CurrentGoals& goals, Reach reach, Allowance& allowance) {
  Goals current = goals();
  const Run run = {current, reach, allowance};
  for (; !open_.empty() && !has_enough(current); current = goals()) {
    allowance.budget().check();
    Assessment result;
    const Verdict verdict = co_await examine(open_.back(), result, run);
    if (verdict == Verdict::out_of_reach) co_return false;
    if (verdict == Verdict::open && result.branch == kNone) {
      if (has_enough(current)) co_return true;
      throw std::logic_error("a bound that leaves no decision open is not attained");
    }
    const Subproblem node = std::move(open_.back());
    open_.pop_back();
    if (verdict == Verdict::open)
      push_branches(open_, node, result.branch, part_.sizes[result.branch], result.suggestion[result.branch]);
  }
  // Only a value whose enclosure straddles the floor leaves the search neither complete nor below it.
  if (open_.empty() && !is_complete() && findings().upper_bound > current.floor)
    co_await make_value_exact(allowance);
  co_return true;
}

}  // namespace sdpn::solving
