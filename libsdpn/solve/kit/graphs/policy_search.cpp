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
  Advice advice = advise(relaxation_, all_open);
  best_ = std::move(advice.suggestion);
  if (advice.branch != kNone) most_contested_ = advice.branch;
  value_ = relaxation_.roughly(best_);
  set_aside_ = value_.lower;
}

Interval PolicySearch::bounds() const {
  return {value_.lower, highest_bound(open_, std::max(value_.upper, set_aside_))};
}

void PolicySearch::make_value_exact() {
  if (!value_.is_exact()) value_ = Interval::exactly(relaxation_.exactly(best_));
}

void PolicySearch::offer(const Settings& policy, bool is_final) {
  if (policy == best_) return;
  Interval value = relaxation_.roughly(policy);
  if (is_final && precision_ == Precision::exact && value.upper > value_.lower &&
      value.lower <= value_.upper) {
    value = Interval::exactly(relaxation_.exactly(policy));
    make_value_exact();
  }
  if (value.lower <= value_.upper) return;
  value_ = std::move(value);
  best_ = policy;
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
  offer(advice.suggestion, false);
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

void PolicySearch::step(const Goals& goals) {
  const std::optional<Advice> advice = examine(open_.back(), goals);
  const Subproblem node = std::move(open_.back());
  open_.pop_back();
  if (advice) push_branches(open_, node, advice->branch, 2, advice->suggestion[advice->branch]);
}

// Only a value whose enclosure straddles the floor leaves that open.
void PolicySearch::settle_against(const Goals& goals) {
  if (open_.empty() && !is_complete() && bounds().upper > goals.floor) make_value_exact();
}

void PolicySearch::split(const std::vector<Settings>& cases) {
  const Rational bound = highest_bound(open_, value_.lower);
  open_.clear();
  for (const Settings& fixed : cases) open_.push_back({fixed, bound});
  is_split_ = true;
}

void PolicySearch::bound_top(const Rational& upper_bound) {
  open_.back().upper_bound = std::min(open_.back().upper_bound, upper_bound);
}

bool PolicySearch::close_top_if_beaten(const Goals& goals) {
  if (!is_closed(open_.back(), goals)) return false;
  open_.pop_back();
  return true;
}

void PolicySearch::close_top() {
  if (precision_ == Precision::approximate) set_aside_ = std::max(set_aside_, open_.back().upper_bound);
  open_.pop_back();
}

}  // namespace sdpn::solving
