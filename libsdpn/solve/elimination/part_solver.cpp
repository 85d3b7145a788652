// A sum of small tables is MaxSAT. Any other part gets a branch and bound with bounds from elimination. If it
// is one product that is not cheap to eliminate, that shares a portfolio with the AND/OR searches.
#include "libsdpn/solve/elimination/part_solver.hpp"

#include <algorithm>
#include <utility>

#include "libsdpn/factors/clauses/consequences.hpp"
#include "libsdpn/factors/tables/arithmetic.hpp"
#include "libsdpn/solve/elimination/product_bound.hpp"
#include "libsdpn/solve/kit/products/product_search.hpp"

namespace sdpn::solving {
namespace {

Rational unit_of(const Product& product) {
  IntegerArithmetic integers;
  for (const ExactTable& factor : product.factors) integers.convert(factor);
  return GmpBridge::from_fraction(1, integers.scale()) * product.weight;
}

// Branch and bound with tables that fit into memory. It expects to need one elimination, or some dozens of
// bounds, and loses most of its share once it takes longer.
class MaximumByTables final : public Search {
 public:
  MaximumByTables(const Part& part, const Product& simplified, Precision precision)
      : simplified_(simplified), search_(part, precision) {}

  Resumable<> run(Allowance& allowance) override {
    const double by_bounds =
        allowance.resources().tuning.bounds_per_search * cost_of_a_bound(simplified_, allowance.budget());
    const double expected = co_await save_up_for_tables(by_bounds, allowance);
    const CurrentGoals goals = [&] {
      if (allowance.spent() > 2 * expected) allowance.take_role(Role::tables_overdue);
      return allowance.goals();
    };
    co_await search_.run(goals, Reach::affordable, allowance);
  }

  [[nodiscard]] std::optional<Findings> findings() const override { return search_.findings(); }

 private:
  const Product& simplified_;
  PartSearch search_;
};

}  // namespace

PartSolver::PartSolver(Part part, Precision precision) : part_(std::move(part)), precision_(precision) {
  const Interval range = range_of(part_);
  found_ = {Assignment(part_.sizes.size()), range, range.upper};
}

Findings PartSolver::findings() const {
  if (is_wide_at_work_) return of_wide_->findings();
  if (search_) return search_->findings();
  return sum_ ? sum_->findings().value_or(found_) : found_;
}

Resumable<> PartSolver::run(const CurrentGoals& goals, Allowance& allowance) {
  co_await tabulate_small_products(part_, allowance);
  if (part_.products.empty()) {
    sum_ = std::make_unique<MaxSum>(part_.tables, part_.sizes);
    co_await sum_->run(goals, allowance);
  } else {
    const bool suits_and_or = is_lone_product(part_) && part_.products.front().weight.sign() > 0;
    const Reach reach = suits_and_or ? Reach::cheap : Reach::any;
    search_ = std::make_unique<PartSearch>(part_, precision_);
    const bool is_in_reach = co_await search_->run(goals, reach, allowance);
    if (!is_in_reach) co_await search_wide_product(goals, allowance);
  }
  found_ = findings();
  sum_.reset();
  search_.reset();
  is_wide_at_work_ = false;
}

Resumable<> PartSolver::search_wide_product(const CurrentGoals& goals, Allowance& allowance) {
  const Assignment open(part_.sizes.size(), kNone);
  wide_ = simplify(part_.products.front(), open, Pruning::drop_hopeless_decisions, allowance.budget());
  const std::size_t variables = wide_.sizes.size();
  wide_ = simplify_by_reasoning(std::move(wide_), allowance.resources());
  // Tables gain from it too.
  if (wide_.sizes.size() < variables) part_.products.front() = wide_;
  of_wide_ = std::make_unique<Portfolio>(findings(), allowance);
  is_wide_at_work_ = true;
  add_product_searches(*of_wide_, wide_, part_.sizes.size());
  of_wide_->add(Role::tables, std::make_unique<MaximumByTables>(part_, wide_, precision_));
  // The value of a sum is wanted in any case.
  const CurrentGoals own = [&] { return wide_.decisions.empty() ? Goals() : goals(); };
  Resumable<> rounds = of_wide_->run(own, Proof::near_ties_aside);
  co_await rounds;
}

// A sum that tables can afford is quicker in their integers. Otherwise, all values are multiples of one unit:
// if the witness is within that of the bound, none is better, which spares the comparison of very many that
// tie.
Resumable<> PartSolver::settle_ties(Allowance& allowance) {
  constexpr double kEntriesPerWork = 1e4;
  const Rational bound = found_.upper_bound;
  const Rational unit = wide_.decisions.empty() ? Rational(1) : unit_of(wide_);
  const bool is_promising = wide_.decisions.empty()
                                ? found_.cost_of_elimination < kEntriesPerWork * of_wide_->work()
                                : bound == wide_.weight || bound - found_.value.lower < unit;
  if (is_promising) {
    co_await evaluate_exactly(allowance);
    if (wide_.decisions.empty() || found_.value.lower + unit > bound) {
      found_.proof = Proof::full;
      co_return;
    }
  }
  add_product_searches(*of_wide_, wide_, part_.sizes.size(), of_wide_->last_contributor());
  const CurrentGoals none = [] { return Goals(); };
  Resumable<> rounds = of_wide_->run(none, Proof::full);
  co_await rounds;
  found_ = of_wide_->findings();
}

Resumable<> PartSolver::evaluate_exactly(Allowance& allowance) {
  found_.value = co_await evaluate(part_, found_.best, Precision::exact, allowance);
}

Resumable<> PartSolver::make_value_exact(Allowance& allowance) {
  if (of_wide_ && found_.proof == Proof::near_ties_aside) co_await settle_ties(allowance);
  if (!found_.value.is_exact()) co_await evaluate_exactly(allowance);
  if (found_.proof == Proof::full) found_.upper_bound = found_.value.upper;
}

}  // namespace sdpn::solving
