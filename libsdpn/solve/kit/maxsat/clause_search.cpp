// Branch and bound for weighted MaxSAT, as in MaxSatz (Li, Manya and Planes, 2007). A subproblem is closed
// when its lower bound on the violated weight reaches the best assignment's, and a unit clause that alone
// would close it is forced.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>
#include <vector>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/solve/kit/maxsat/clause_search.hpp"
#include "libsdpn/solve/kit/maxsat/clause_state.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::solving {
namespace {

// Minimises the violated weight. Weights are scaled to integers: 64-bit ones where their sum fits.
template <class Cost>
class ClauseSearch {
 public:
  ClauseSearch(const WeightedClauses& formula, Rational scale, const Goals& goals)
      : formula_(formula),
        scale_(std::move(scale)),
        goals_(goals),
        state_(formula, costs_of(formula, scale_)) {}

  Maximum run(Assignment start, double most_work, const Budget& budget) && {
    best_.upper_bound = formula_.constant;
    adopt(std::move(start));
    // Costs are integers, so a cost is of interest exactly if it is below the floor's, rounded up.
    if (goals_.floor && *goals_.floor > best_.value) {
      const Rational of_floor = -((*goals_.floor - formula_.constant) * scale_).floor();
      cutoff_ = to_cost(std::max<Rational>(of_floor, 0));
    }
    best_.upper_bound = value_of(std::min(cutoff_, state_.lower_bound(cutoff_)));
    report();
    for (std::size_t node = 0; !goals_.enough || best_.value <= *goals_.enough; ++node) {
      if (state_.work() > most_work || (node % 16 == 0 && budget.exhausted())) break;
      if (descend() || backtrack()) continue;
      best_.upper_bound = std::max(best_.value, value_of(cutoff_));
      break;
    }
    return std::move(best_);
  }

 private:
  struct Branch {
    std::size_t trail_size;
    Literal other_side;  // 0 once it is taken
  };

  static Cost to_cost(const Rational& integer) {
    if constexpr (std::is_integral_v<Cost>) {
      return integer.to_integer().value();
    } else {
      return integer;
    }
  }
  static std::vector<Cost> costs_of(const WeightedClauses& formula, const Rational& scale) {
    std::vector<Cost> costs;
    for (const Rational& weight : formula.weights) costs.push_back(to_cost(weight * scale));
    return costs;
  }
  [[nodiscard]] Rational value_of(const Cost& cost) const { return formula_.constant - cost / scale_; }

  void report() const {
    if (goals_.progress) goals_.progress({best_.value, best_.upper_bound});
  }

  void adopt(Assignment assignment) {
    std::ranges::replace(assignment, kNone, 0U);
    best_.value = formula_.value_at(assignment);
    best_.assignment = std::move(assignment);
    cutoff_ = to_cost((formula_.constant - best_.value) * scale_);
    report();
  }

  // False if the current node is closed.
  bool descend() {
    const Cost bound = state_.lower_bound(cutoff_);
    if (bound >= cutoff_) return false;
    if (state_.force_units(bound, cutoff_)) return true;
    const Literal literal = state_.branching_literal();
    if (literal == 0) {
      adopt(state_.assignment());
      return false;
    }
    branches_.push_back({state_.trail_size(), -literal});
    state_.assign(literal, kNone);
    return true;
  }

  bool backtrack() {
    while (!branches_.empty() && branches_.back().other_side == 0) branches_.pop_back();
    if (branches_.empty()) return false;
    state_.undo_to(branches_.back().trail_size);
    state_.assign(std::exchange(branches_.back().other_side, 0), kNone);
    return true;
  }

  const WeightedClauses& formula_;
  Rational scale_;
  const Goals& goals_;
  ClauseState<Cost> state_;
  std::vector<Branch> branches_;
  Maximum best_;
  Cost cutoff_ = 0;  // only cheaper assignments are of interest
};

}  // namespace

Maximum search_clauses(const WeightedClauses& formula, const Goals& goals, double most_work,
                       const Budget& budget) {
  const Rational scale = common_denominator(formula.weights);
  Rational total;
  for (const Rational& weight : formula.weights) total += weight * scale;
  Assignment start = walksat(formula, budget);
  if ((2 * total).to_integer())
    return ClauseSearch<std::int64_t>(formula, scale, goals).run(std::move(start), most_work, budget);
  return ClauseSearch<Rational>(formula, scale, goals).run(std::move(start), most_work, budget);
}

}  // namespace sdpn::solving
