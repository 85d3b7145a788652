// Depth-first branch and bound with bounds from elimination, after Park and Darwiche ("Solving MAP exactly
// using systematic search", 2003). The maximum is always at most the highest bound among the open
// subproblems, the best assignment and what was set aside.
#include "libsdpn/solve/elimination/part_search.hpp"

#include <algorithm>
#include <utility>

namespace sdpn::solving {

PartSearch::PartSearch(Part part, Precision precision, const Resources& resources)
    : part_(std::move(part)),
      precision_(precision),
      resources_(resources),
      best_(part_.sizes.size()),
      value_(range_of(part_)),
      open_{{Assignment(part_.sizes.size(), kNone), value_.upper}},
      set_aside_(value_.lower) {}

Interval PartSearch::bounds() const {
  return {value_.lower, highest_bound(open_, std::max(evaluated_ ? value_.upper : value_.lower, set_aside_))};
}

void PartSearch::make_value_exact() {
  if (!value_.is_exact()) value_ = evaluate(part_, best_, Precision::exact, resources_);
  evaluated_ = true;
}

void PartSearch::set_aside(const Rational& upper_bound) { set_aside_ = std::max(set_aside_, upper_bound); }

void PartSearch::offer(const Assignment& assignment, Interval value) {
  if (evaluated_ && value.upper <= value_.lower) return;
  if (evaluated_ && assignment == best_) {
    if (value.is_exact()) value_ = std::move(value);
    return;
  }
  if (evaluated_ && value.lower < value_.upper) {
    if (precision_ == Precision::approximate) {
      set_aside(value.upper);
      return;
    }
    make_value_exact();
    if (!value.is_exact()) value = evaluate(part_, assignment, Precision::exact, resources_);
    if (value.lower <= value_.lower) return;
  }
  best_ = assignment;
  value_ = std::move(value);
  evaluated_ = true;
}

bool PartSearch::is_closed(const Subproblem& node, const Goals& goals) {
  if (evaluated_ && node.upper_bound <= value_.lower) return true;
  if (!goals.floor || node.upper_bound > *goals.floor) return false;
  set_aside(node.upper_bound);
  given_up_ = std::max(given_up_.value_or(node.upper_bound), node.upper_bound);
  return true;
}

Assessment PartSearch::assess(Subproblem& node, Precision precision, const Run& run) {
  const Goals& goals = run.goals;
  Goals own = goals;
  if (evaluated_) own.floor = std::max(value_.lower, goals.floor.value_or(value_.lower));
  if (open_.size() > 1) own.progress = {};
  Assessment result = solving::assess(part_, node.fixed, precision, run.reach, own, run.resources);
  node.upper_bound = std::min(node.upper_bound, result.bound.upper);
  if (!evaluated_ || node.upper_bound > value_.lower) {
    offer(result.suggestion, result.attained
                                 ? result.bound
                                 : evaluate(part_, result.suggestion, Precision::approximate, run.resources));
  }
  return result;
}

std::optional<Assessment> PartSearch::examine(Subproblem& node, const Run& run) {
  const Goals& goals = run.goals;
  if (is_closed(node, goals)) return std::nullopt;
  Assessment result = assess(node, Precision::approximate, run);
  if (result.attained && result.doubtful.empty()) return std::nullopt;
  if (is_closed(node, goals)) return std::nullopt;
  if (!result.attained && result.bound.lower > value_.upper) return result;

  // The bound and the best value are too close for floating point.
  if (precision_ == Precision::approximate) {
    set_aside(node.upper_bound);
    return std::nullopt;
  }
  if (result.attained) {
    // What the search has fixed stays so, or it would come back to this subproblem for ever.
    const Assignment before = std::exchange(node.fixed, result.suggestion);
    for (const Var decision : result.doubtful) node.fixed[decision] = before[decision];
  }
  make_value_exact();
  result = assess(node, Precision::exact, run);
  if (result.attained || is_closed(node, goals)) return std::nullopt;
  return result;
}

void PartSearch::run(const Goals& goals, const Terms& terms) {
  Run run = {goals, terms.reach, resources_};
  if (terms.rival) {
    run.resources.announce = [&](double work) {
      if (resources_.announce) resources_.announce(work);
      terms.rival(work);
    };
  }
  const auto has_enough = [&] { return goals.enough && value_.lower > *goals.enough; };
  if (!tabulated_) tabulate_small_products(part_, resources_);
  tabulated_ = true;
  while (!open_.empty() && !has_enough()) {
    resources_.budget.check();
    const std::optional<Assessment> unsettled = examine(open_.back(), run);
    if (unsettled && unsettled->branch == kNone) {
      if (has_enough()) return;
      resources_.budget.fail();
    }
    const Subproblem node = std::move(open_.back());
    open_.pop_back();
    if (unsettled) {
      const Var decision = unsettled->branch;
      push_branches(open_, node, decision, part_.sizes[decision], unsettled->suggestion[decision]);
    }
    if (goals.progress) goals.progress(bounds());
  }
}

}  // namespace sdpn::solving
