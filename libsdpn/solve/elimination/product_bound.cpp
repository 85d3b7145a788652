// Summing before maximising gives the maximum, but can need far larger tables than a free order does. This
// takes the first of these that is affordable: the maximum, a bound from a freer order, or one from
// mini-buckets. One value is always computed, by AND/OR search if need be.
#include "libsdpn/solve/elimination/product_bound.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include "libsdpn/factors/clauses/consequences.hpp"
#include "libsdpn/solve/kit/products/product_search.hpp"

namespace sdpn::solving {
namespace {

constexpr double kWorkPerEntry = 0.01;

bool has_open_decisions(const Product& product) {
  return std::ranges::any_of(product.decisions,
                             [](const Product::Decision& decision) { return decision.values.size() > 1; });
}

// Simplifying and planning a product often take longer than its tables do.
Resumable<> pay_for_planning(const Product& product, Allowance& allowance) {
  constexpr double kWorkPerFactor = 20;
  const double work = kWorkPerFactor * static_cast<double>(product.factors.size());
  co_await allowance.wait_for(work);
  allowance.charge(work);
}

Resumable<Eliminated> eliminate_in_turn(const Product& product, const Plan& plan, Precision precision,
                                        Allowance& allowance) {
  co_await allowance.wait_for(kWorkPerEntry * work_needed(product, plan, precision));
  co_return eliminate(product, plan, precision, allowance.resources());
}

bool fits(const Product& product, const Plan& plan, Precision precision, const Resources& resources) {
  constexpr double kFitsAnywhere = 1 << 12;
  if (plan.cost == kUnaffordable || plan.peak_entries > resources.tuning.most_entries) return false;
  // Half of what is free: the tables that a bucket combines first are not in the plan.
  return plan.total_entries < kFitsAnywhere ||
         2 * bytes_needed(product, plan, precision) <= static_cast<double>(resources.budget.free_bytes());
}

// Setting up a search takes as long as some hundred passes over the factors.
double cheap_cost(const Product& product, const Tuning& tuning) {
  constexpr double kSmallProduct = 1 << 15;
  return tuning.outright_cost * std::max(1.0, product.entries() / kSmallProduct);
}

// Of a product without decisions; nothing if no tables up to that cost fit.
Resumable<std::optional<Interval>> value_by_tables(const Product& product, double ceiling,
                                                   Precision precision, Allowance& allowance) {
  const Plan plan =
      plan_elimination(product.sizes, scopes_of(product.factors), {.ceiling = ceiling}, allowance.budget());
  if (!fits(product, plan, precision, allowance.resources())) co_return std::nullopt;
  Eliminated result = co_await eliminate_in_turn(product, plan, precision, allowance);
  co_return std::move(result.value);
}

class ValueByTables final : public Search {
 public:
  ValueByTables(const Product& product, Precision precision) : product_(product), precision_(precision) {}

  Resumable<> run(Allowance& allowance) override {
    co_await save_up_for_tables(kUnaffordable, allowance);
    const double ceiling = PlanRequest().ceiling;
    value_ = co_await value_by_tables(product_, ceiling, precision_, allowance);
  }

  [[nodiscard]] std::optional<Findings> findings() const override {
    if (!value_) return std::nullopt;
    return Findings{{}, *value_, value_->upper, Proof::full};
  }

 private:
  const Product& product_;
  Precision precision_;
  std::optional<Interval> value_;
};

// Zeros can make a search far cheaper than tables.
Resumable<std::optional<Interval>> value_of(Product product, Precision precision, Reach reach,
                                            Allowance& allowance) {
  product.decisions.clear();  // each has one value, so summing over it changes nothing
  const double ceiling =
      reach == Reach::affordable ? PlanRequest().ceiling : cheap_cost(product, allowance.resources().tuning);
  std::optional<Interval> value = co_await value_by_tables(product, ceiling, precision, allowance);
  if (value || reach != Reach::any) co_return value;

  product = simplify_by_reasoning(std::move(product), allowance.resources());
  const Rational weight = std::exchange(product.weight, 1);
  Portfolio portfolio({{}, {0, 1}, 1}, allowance);
  add_product_searches(portfolio, product, 0);
  portfolio.add(Role::tables, std::make_unique<ValueByTables>(product, precision));
  const CurrentGoals none = [] { return Goals(); };
  Resumable<> rounds =
      portfolio.run(none, precision == Precision::exact ? Proof::full : Proof::near_ties_aside);
  co_await rounds;
  const Rational one_end = weight * portfolio.findings().value.lower;
  const Rational other_end = weight * portfolio.findings().upper_bound;
  value = {std::min(one_end, other_end), std::max(one_end, other_end)};
  co_return value;
}

// One turn of a search, for a product that no tables can bound.
Eliminated bound_by_mini_buckets(const Product& product, Allowance& allowance) {
  if (product.weight.sign() < 0) return {};
  ProductSearch search(product, ProductSearch::Space::trees, 0);
  const double work = search.first_work(allowance.resources().tuning);
  allowance.charge(work);
  search.take_turn(work, {}, {}, allowance.resources());
  return {Interval::exactly(search.bounds().upper), search.best(), {}};
}

// Fixing decisions can make much of a network deterministic, and so far narrower. No bound is worth more than
// trying every assignment costs, judged by one of them.
double cost_of_trying_all(const Product& product, const Budget& budget) {
  constexpr double kMostAssignments = 1 << 20;
  constexpr double kEntriesPerFactor = 2000;  // for simplifying and planning
  double assignments = 1;
  Assignment last;
  for (const Product::Decision& decision : product.decisions) {
    assignments *= static_cast<double>(decision.values.size());
    last.resize(std::max<std::size_t>(last.size(), decision.index + 1), kNone);
    last[decision.index] = decision.values.back();
  }
  if (assignments > kMostAssignments) return PlanRequest().ceiling;
  const Product one = simplify(product, last, Pruning::keep_decisions, budget);
  const double cost = plan_elimination(one.sizes, scopes_of(one.factors), {.most_attempts = 4}, budget).cost;
  return std::min(assignments * (cost + kEntriesPerFactor * static_cast<double>(product.factors.size())),
                  PlanRequest().ceiling);
}

// Choosing a decision before a sum lets it see that variable, which can only raise the result (Park and
// Darwiche). The later the decisions come, the tighter the bound.
Plan relaxed_plan(const Product& product, const Rows<Var>& scopes, double ceiling,
                  const Resources& resources) {
  const Budget& budget = resources.budget;
  Plan free = plan_elimination(product.sizes, scopes, {.ceiling = ceiling}, budget);
  if (free.cost == kUnaffordable) return free;
  const double allowance =
      std::max(4 * free.cost, resources.tuning.outright_cost / resources.tuning.bounds_per_search);
  const double patience = allowance / static_cast<double>(product.sizes.size());
  Plan delayed =
      plan_elimination(product.sizes, scopes, {product.decision_mask(), patience, 2 * allowance}, budget);
  return delayed.cost == kUnaffordable ? free : delayed;
}

}  // namespace

Resumable<std::optional<ProductBound>> bound_product(const Product& product, Precision precision, Reach reach,
                                                     Allowance& allowance) {
  const Resources& resources = allowance.resources();
  const Budget& budget = resources.budget;
  co_await pay_for_planning(product, allowance);
  ProductBound bound;
  if (!has_open_decisions(product)) {
    Resumable<std::optional<Interval>> valuing = value_of(product, precision, reach, allowance);
    std::optional<Interval> value = co_await valuing;
    if (!value) co_return std::nullopt;
    bound = {{std::move(*value), Assignment(product.sizes.size()), {}}, true, {}};
    co_return bound;
  }
  const Rows<Var> scopes = scopes_of(product.factors);
  PlanRequest request = {.late = product.decision_mask(), .ceiling = cheap_cost(product, resources.tuning)};
  Plan outright = plan_elimination(product.sizes, scopes, request, budget);
  Plan relaxed;
  if (!fits(product, outright, precision, resources)) {
    if (reach == Reach::cheap) co_return std::nullopt;
    const double ceiling = cost_of_trying_all(product, budget);
    relaxed = relaxed_plan(product, scopes, ceiling, resources);
    request.ceiling = std::min(resources.tuning.bounds_per_search * relaxed.cost, ceiling);
    if (request.ceiling > cheap_cost(product, resources.tuning))
      outright = plan_elimination(product.sizes, scopes, request, budget);
  }
  bound.attained = fits(product, outright, precision, resources);
  Plan& plan = bound.attained ? outright : relaxed;
  if (bound.attained || fits(product, relaxed, precision, resources)) {
    bound.result = co_await eliminate_in_turn(product, plan, precision, allowance);
  } else if (reach == Reach::any) {
    bound.result = bound_by_mini_buckets(product, allowance);
  } else {
    co_return std::nullopt;
  }
  bound.load = std::move(plan.load);
  co_return bound;
}

// The order may improve meanwhile, so it looks again whenever its savings have doubled.
Resumable<double> save_up_for_tables(double entries, Allowance& allowance) {
  constexpr double kMostEntries = 1e30;
  while (true) {
    const double work =
        kWorkPerEntry * std::min({entries, allowance.known().cost_of_elimination, kMostEntries});
    if (allowance.credit() >= work) co_return work;
    const double next_look = std::min(work, 1 + 2 * allowance.credit());
    co_await allowance.save_up(next_look);
  }
}

double cost_of_a_bound(const Product& product, const Budget& budget) {
  constexpr double kMostForABound = 1e11;
  if (product.decisions.empty() || !product.has_chance()) return kUnaffordable;
  return plan_elimination(product.sizes, scopes_of(product.factors),
                          {.ceiling = kMostForABound, .most_attempts = 4}, budget)
      .cost;
}

Resumable<std::optional<ExactTable>> as_table(const Product& product, Allowance& allowance) {
  const Resources& resources = allowance.resources();
  co_await pay_for_planning(product, allowance);
  constexpr double kMostCostToList = 1 << 20;
  double entries = 1;
  for (const Product::Decision& decision : product.decisions)
    entries *= static_cast<double>(decision.values.size());
  if (entries > resources.tuning.listed_entries) co_return std::nullopt;
  const PlanRequest request = {.late = product.decision_mask(), .ceiling = kMostCostToList};
  const Plan plan = plan_elimination(product.sizes, scopes_of(product.factors), request, resources.budget);
  if (!fits(product, plan, Precision::exact, resources)) co_return std::nullopt;
  co_await allowance.wait_for(kWorkPerEntry * work_needed(product, plan, Precision::exact));
  co_return tabulate(product, plan, resources);
}

bool is_slow_exactly(const Product& product, const Budget& budget) {
  constexpr double kAboutASecond = 5e8;
  const Plan plan = plan_elimination(product.sizes, scopes_of(product.factors), {.most_attempts = 4}, budget);
  return work_needed(product, plan, Precision::exact) > kAboutASecond;
}

}  // namespace sdpn::solving
