// Elimination is exact at a cost known beforehand. The searches on weighted clauses are often far faster,
// but have no such guarantee. All of them work on the variables in binary.
#include "libsdpn/solve/kit/maxsat/max_sum.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include "libsdpn/factors/clauses/posiform.hpp"
#include "libsdpn/factors/tables/buckets.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/solve/kit/maxsat/clause_searches.hpp"

namespace sdpn::solving {
namespace {

constexpr double kNegligibleCost = 1 << 16;
constexpr double kMostCost = 1e9;

bool is_cheap(const Plan& plan, const Tuning& tuning) {
  constexpr double kSetupInVariables = 512;
  return plan.cost <= tuning.cheap_sum_entries * (kSetupInVariables + static_cast<double>(plan.load.size()));
}

Plan affordable_plan(Sizes sizes, const Rows<Var>& scopes, const Budget& budget) {
  // No table over more variables is affordable, and even its edges could be too many.
  constexpr std::size_t kWidestScope = 30;
  Plan plan;
  plan.cost = kUnaffordable;
  for (std::uint32_t index = 0; index < scopes.size(); ++index) {
    if (scopes[index].size() > kWidestScope) return plan;
  }
  plan = plan_elimination(sizes, scopes, {.ceiling = kMostCost}, budget);
  const double bytes = 4 * sizeof(Rational) * plan.total_entries;
  if (plan.cost > kNegligibleCost && bytes > static_cast<double>(budget.free_bytes()))
    plan.cost = kUnaffordable;
  return plan;
}

Findings by_elimination(std::vector<ExactTable> tables, Sizes sizes, const Plan& plan,
                        const Resources& resources) {
  Buckets<Rational, Plus> buckets(plan.order, sizes, resources);
  for (ExactTable& table : tables) buckets.add(std::move(table));
  for (std::size_t step = 0; step < plan.order.size(); ++step) {
    if (!buckets.at(step).empty()) buckets.add(buckets.eliminate(step, Larger()));
  }
  Rational maximum;
  for (const ExactTable& scalar : buckets.at(plan.order.size())) maximum += scalar.values.front();
  Assignment best(sizes.size());
  for (std::size_t step = plan.order.size(); step-- > 0;) {
    const std::vector<Rational> outlook = buckets.outlook(step, best);
    best[plan.order[step]] = static_cast<std::uint32_t>(std::ranges::max_element(outlook) - outlook.begin());
  }
  return {std::move(best), Interval::exactly(maximum), maximum, Proof::full};
}

Rows<Var> scopes_of(const WeightedClauses& formula) {
  Rows<Var> scopes;
  for (std::uint32_t index = 0; index < formula.clauses.size(); ++index) {
    for (const Literal literal : formula.clauses[index]) scopes.push(index_of(literal));
    scopes.close_row();
  }
  return scopes;
}

std::vector<ExactTable> tables_of(const WeightedClauses& formula, const Budget& budget) {
  std::vector<ExactTable> tables = {{{}, {formula.constant}}};
  for (std::uint32_t index = 0; index < formula.clauses.size(); ++index) {
    budget.check_at(index);
    ExactTable& table = tables.emplace_back();
    std::size_t violating = 0;
    for (const Literal literal : formula.clauses[index]) {
      table.scope.push_back(index_of(literal));
      violating = 2 * violating + (literal < 0 ? 1U : 0U);
    }
    table.values.resize(std::size_t{1} << table.scope.size());
    table.values[violating] = -formula.weights[index];
  }
  return tables;
}

}  // namespace

// A large formula may be satisfied long before it could be planned, so planning waits for its share too.
class MaxSum::Elimination final : public Search {
 public:
  explicit Elimination(MaxSum& sum) : sum_(sum) {}

  Resumable<> run(Allowance& allowance) override {
    constexpr double kPassesToPlan = 400;
    constexpr double kWorkPerEntry = 0.3;
    const Resources& resources = allowance.resources();
    if (sum_.tables_ == nullptr) {
      const double work = kPassesToPlan * work_of_a_pass(sum_.clauses_);
      co_await allowance.wait_for(work);
      allowance.charge(work);
      sum_.plan_ = affordable_plan(sum_.sizes_, scopes_of(sum_.clauses_), resources.budget);
    }
    const Plan& plan = sum_.plan_;
    if (plan.cost == kUnaffordable || plan.peak_entries > resources.tuning.most_entries) co_return;
    if (!is_cheap(plan, resources.tuning)) co_await allowance.wait_for(kWorkPerEntry * plan.cost);
    found_ =
        by_elimination(sum_.tables_ == nullptr ? tables_of(sum_.clauses_, resources.budget) : *sum_.tables_,
                       sum_.sizes_, plan, resources);
    found_->best = sum_.code_.encode(found_->best);
  }

  [[nodiscard]] std::optional<Findings> findings() const override { return found_; }

 private:
  MaxSum& sum_;
  std::optional<Findings> found_;
};

MaxSum::MaxSum(const std::vector<ExactTable>& tables, Sizes sizes)
    : tables_(&tables), sizes_(sizes.begin(), sizes.end()), code_(sizes_) {}

MaxSum::MaxSum(WeightedClauses formula)
    : sizes_(formula.variable_count, 2), code_(sizes_), clauses_(std::move(formula)) {}

Resumable<> MaxSum::run(const CurrentGoals& goals, Allowance& allowance) {
  if (tables_ != nullptr) {
    plan_ = affordable_plan(sizes_, solving::scopes_of(*tables_), allowance.budget());
    if (is_cheap(plan_, allowance.resources().tuning)) {
      outright_ = by_elimination(*tables_, sizes_, plan_, allowance.resources());
      co_return;
    }
    std::vector<ExactTable> binary;
    for (const ExactTable& table : *tables_) binary.push_back(code_.encode(table));
    clauses_ = to_clauses(code_.bit_count(), binary, allowance.budget());
  }
  const Assignment zeros(code_.bit_count());
  Portfolio& portfolio = portfolio_.emplace(
      Findings{zeros, Interval::exactly(clauses_.value_at(zeros)), clauses_.constant}, allowance);
  portfolio.add(Role::sum_tables, std::make_unique<Elimination>(*this));
  portfolio.add(Role::local_search, make_local_search(clauses_));
  portfolio.add(Role::sat, make_core_search(clauses_));
  portfolio.add(
      has_few_variables(clauses_) ? Role::clause_branching : Role::clause_branching_on_many_variables,
      make_clause_branching(clauses_));
  Resumable<> rounds = portfolio.run(goals, Proof::full);
  co_await rounds;
}

std::optional<Findings> MaxSum::findings() const {
  if (!portfolio_) return outright_;
  Findings found = portfolio_->findings();
  found.best = code_.decode(found.best);
  return found;
}

}  // namespace sdpn::solving
