// Branch and bound for weighted MaxSAT, as in MaxSatz (Li, Manya and Planes, 2007). A subproblem is closed
// when its lower bound on the violated weight reaches the best assignment's, and a unit clause that alone
// would close it is forced.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/solve/kit/maxsat/clause_searches.hpp"
#include "libsdpn/solve/kit/maxsat/clause_state.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::solving {
namespace {

// Minimises the violated weight. Weights are scaled to integers: 64-bit ones where their sum fits.
template <class Cost>
class ClauseBranching final : public Search {
 public:
  ClauseBranching(const WeightedClauses& formula, Rational scale)
      : formula_(formula), scale_(std::move(scale)) {}

  // The first turn is left to the local search, whose assignment it starts from.
  Resumable<> run(Allowance& allowance) override {
    constexpr double kWorkPerVisit = 0.004;
    co_await allowance.next_turn(work_of_a_pass(formula_));
    state_.emplace(formula_, costs_of(formula_, scale_));
    best_ = {{}, {}, formula_.constant};
    adopt(allowance.known().best);
    best_->upper_bound = value_of(std::min(cutoff_, state_->lower_bound(cutoff_)));
    while (true) {
      take_in(allowance.goals());
      const double before = state_->work();
      const bool is_done = advance(before + allowance.available() / kWorkPerVisit, allowance);
      allowance.charge(kWorkPerVisit * (state_->work() - before));
      if (is_done) co_return;
      co_await allowance.next_turn(0);
    }
  }

  [[nodiscard]] std::optional<Findings> findings() const override { return best_; }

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

  void adopt(Assignment assignment) {
    std::ranges::replace(assignment, kNone, 0U);
    best_->value = Interval::exactly(formula_.value_at(assignment));
    best_->best = std::move(assignment);
    cutoff_ = to_cost((formula_.constant - best_->value.lower) * scale_);
  }

  // Costs are integers, so a cost is of interest exactly if it is below the floor's, rounded up.
  void take_in(const Goals& goals) {
    if (!goals.floor || *goals.floor <= best_->value.lower) return;
    const Rational of_floor = -((*goals.floor - formula_.constant) * scale_).floor();
    cutoff_ = std::min(cutoff_, to_cost(std::max<Rational>(of_floor, 0)));
  }

  // False if it stops at that many visits.
  bool advance(double most_visits, const Allowance& allowance) {
    const std::optional<Rational>& enough = allowance.goals().enough;
    for (std::size_t node = 0; !enough || best_->value.lower <= *enough; ++node) {
      if (node > 0 && state_->work() > most_visits) return false;
      if (node % 16 == 0) allowance.budget().check();
      if (descend() || backtrack()) continue;
      best_->upper_bound = std::min(best_->upper_bound, value_of(cutoff_));
      break;
    }
    return true;
  }

  // False if the current node is closed.
  bool descend() {
    const Cost bound = state_->lower_bound(cutoff_);
    if (bound >= cutoff_) return false;
    if (state_->force_units(bound, cutoff_)) return true;
    const Literal literal = state_->branching_literal();
    if (literal == 0) {
      adopt(state_->assignment());
      return false;
    }
    branches_.push_back({state_->trail_size(), -literal});
    state_->assign(literal, kNone);
    return true;
  }

  bool backtrack() {
    while (!branches_.empty() && branches_.back().other_side == 0) branches_.pop_back();
    if (branches_.empty()) return false;
    state_->undo_to(branches_.back().trail_size);
    state_->assign(std::exchange(branches_.back().other_side, 0), kNone);
    return true;
  }

  const WeightedClauses& formula_;
  Rational scale_;
  std::optional<ClauseState<Cost>> state_;
  std::vector<Branch> branches_;
  std::optional<Findings> best_;
  Cost cutoff_ = 0;  // only cheaper assignments are of interest
};

}  // namespace

std::unique_ptr<Search> make_clause_branching(const WeightedClauses& formula) {
  const Rational scale = common_denominator(formula.weights);
  Rational total;
  for (const Rational& weight : formula.weights) total += weight * scale;
  if ((2 * total).to_integer()) return std::make_unique<ClauseBranching<std::int64_t>>(formula, scale);
  return std::make_unique<ClauseBranching<Rational>>(formula, scale);
}

}  // namespace sdpn::solving
