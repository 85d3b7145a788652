// Depth first. The bound of a subproblem lets each node set the open controls for itself; where the nodes
// disagree on one, it is fixed both ways. Their majority is the next candidate. PAYNT searches families of
// Markov chains this way (Andriushchenko, Ceska, Junges, Katoen and Stupinsky, CAV 2021).
//
// Everything is tried in floating point first. Exact arithmetic is for bounds that overlap the best value.
#include "libsdpn/solve/kit/graphs/policy_search.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace sdpn::solving {

PolicySearch::PolicySearch(Relaxation relaxation, Precision precision)
    : relaxation_(std::move(relaxation)), precision_(precision) {
  const Settings all_open = relaxation_.all_open();
  value_ = relaxation_.roughly(all_open);
  set_aside_ = value_.lower;
  if (all_open.empty()) return;
  open_.push_back({all_open, value_.upper});
  best_ = advise(relaxation_, all_open).suggestion;
  value_ = relaxation_.roughly(best_);
  set_aside_ = value_.lower;
}

Interval PolicySearch::bounds() const {
  return {value_.lower, highest_bound(open_, std::max(value_.upper, set_aside_))};
}

void PolicySearch::make_value_exact() {
  if (!value_.is_exact()) value_ = Interval::exactly(relaxation_.exactly(best_));
}

bool PolicySearch::is_closed(const Subproblem& node, const Goals& goals) {
  if (node.upper_bound <= value_.lower) return true;
  if (!goals.floor || node.upper_bound > *goals.floor) return false;
  set_aside_ = std::max(set_aside_, node.upper_bound);
  given_up_ = std::max(given_up_.value_or(node.upper_bound), node.upper_bound);
  return true;
}

std::optional<Advice> PolicySearch::examine(Subproblem& node, const Goals& goals) {
  if (is_closed(node, goals)) return std::nullopt;
  const Interval bound = relaxation_.roughly(node.fixed);
  node.upper_bound = std::min(node.upper_bound, bound.upper);
  if (is_closed(node, goals)) return std::nullopt;

  Advice advice = advise(relaxation_, node.fixed);
  if (advice.suggestion != best_) {
    if (Interval value = relaxation_.roughly(advice.suggestion); value.lower > value_.upper) {
      value_ = std::move(value);
      best_ = advice.suggestion;
    }
  }
  if (advice.branch != kNone && bound.lower > value_.upper) return advice;
  if (precision_ == Precision::exact) return examine_exactly(node, goals);
  set_aside_ = std::max(set_aside_, node.upper_bound);
  return std::nullopt;
}

std::optional<Advice> PolicySearch::examine_exactly(Subproblem& node, const Goals& goals) {
  make_value_exact();
  if (node.fixed == best_ || is_closed(node, goals)) return std::nullopt;
  relaxation_.roughly(node.fixed);
  node.upper_bound = relaxation_.exactly(node.fixed);
  if (is_closed(node, goals)) return std::nullopt;

  Advice advice = advise(relaxation_, node.fixed);
  if (Rational value = relaxation_.exactly(advice.suggestion); value > value_.lower) {
    value_ = Interval::exactly(value);
    best_ = advice.suggestion;
  }
  if (is_closed(node, goals)) return std::nullopt;
  if (advice.branch == kNone) throw std::logic_error("a bound that meets no open control is not attained");
  return advice;
}

bool PolicySearch::run(const Goals& goals, double& work_left) {
  while (!open_.empty() && (!goals.enough || value_.lower <= *goals.enough)) {
    if (work_left <= 0) return false;
    const double work_before = relaxation_.work();
    const std::optional<Advice> advice = examine(open_.back(), goals);
    const Subproblem node = std::move(open_.back());
    open_.pop_back();
    if (advice) push_branches(open_, node, advice->branch, 2, advice->suggestion[advice->branch]);
    work_left -= relaxation_.work() - work_before;
    if (goals.progress) goals.progress(bounds());
  }
  return true;
}

}  // namespace sdpn::solving
