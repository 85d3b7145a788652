// Summing before maximising gives the maximum, but can need far larger tables than a free order does. This
// takes the first of these that is affordable: the maximum, a bound from a freer order, or one from
// mini-buckets. One value is always computed, by AND/OR search if need be.
#include "libsdpn/solve/elimination/product_bound.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "libsdpn/solve/kit/products/product_search.hpp"

namespace sdpn::solving {
namespace {

bool has_open_decisions(const Product& product) {
  return std::ranges::any_of(product.decisions,
                             [](const Product::Decision& decision) { return decision.values.size() > 1; });
}

// Simplifying and planning a product often take longer than its tables do.
void announce_planning(const Product& product, const Resources& resources) {
  constexpr double kWorkPerFactor = 20;
  if (resources.announce) resources.announce(kWorkPerFactor * static_cast<double>(product.factors.size()));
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

// The search goes first for a share of the tables' cost, since zeros can make it far cheaper.
Interval value_of(Product product, Precision precision, Reach reach, const Resources& resources) {
  constexpr double kWorkPerEntry = 0.001;
  product.decisions.clear();  // each has one value, so summing over it changes nothing
  const Rows<Var> scopes = scopes_of(product.factors);
  const auto plan_within = [&](double ceiling) {
    return plan_elimination(product.sizes, scopes, {.ceiling = ceiling}, resources.budget);
  };
  Plan plan =
      plan_within(reach == Reach::affordable ? PlanRequest().ceiling : cheap_cost(product, resources.tuning));
  if (fits(product, plan, precision, resources)) return eliminate(product, plan, precision, resources).value;
  if (reach != Reach::any) throw TooWide();

  const Rational weight = std::exchange(product.weight, 1);
  const auto weighed = [&](const Interval& value) {
    const auto [lower, upper] = std::minmax({weight * value.lower, weight * value.upper});
    return Interval{lower, upper};
  };
  ProductSearch search(product, resources);
  while (!search.is_complete() && search.work_so_far() < kWorkPerEntry * search.cost_of_elimination())
    search.run_round({});
  const bool is_found =
      search.is_complete() && (precision == Precision::approximate ||
                               search.work_so_far() < kWorkPerEntry * search.cost_of_elimination());
  if (!is_found) plan = plan_within(PlanRequest().ceiling);
  if (!is_found && fits(product, plan, precision, resources))
    return weighed(eliminate(product, plan, precision, resources).value);
  while (!search.is_complete()) search.run_round({});
  if (precision == Precision::exact) search.make_exact();
  return weighed(search.bounds());
}

// One round of a search, for a product that no tables can bound.
Eliminated bound_by_mini_buckets(const Product& product, const Resources& resources) {
  if (product.weight.sign() < 0) return {};
  ProductSearch search(product, resources);
  search.run_round({});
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

ProductBound bound_product(const Product& product, Precision precision, Reach reach,
                           const Resources& resources) {
  const Budget& budget = resources.budget;
  announce_planning(product, resources);
  if (!has_open_decisions(product)) {
    return {{value_of(product, precision, reach, resources), Assignment(product.sizes.size()), {}}, true, {}};
  }
  const Rows<Var> scopes = scopes_of(product.factors);
  PlanRequest request = {.late = product.decision_mask(), .ceiling = cheap_cost(product, resources.tuning)};
  Plan outright = plan_elimination(product.sizes, scopes, request, budget);
  Plan relaxed;
  if (!fits(product, outright, precision, resources)) {
    if (reach == Reach::cheap) throw TooWide();
    const double ceiling = cost_of_trying_all(product, budget);
    relaxed = relaxed_plan(product, scopes, ceiling, resources);
    request.ceiling = std::min(resources.tuning.bounds_per_search * relaxed.cost, ceiling);
    if (request.ceiling > cheap_cost(product, resources.tuning))
      outright = plan_elimination(product.sizes, scopes, request, budget);
  }
  if (fits(product, outright, precision, resources)) {
    return {eliminate(product, outright, precision, resources), true, std::move(outright.load)};
  }
  if (fits(product, relaxed, precision, resources)) {
    return {eliminate(product, relaxed, precision, resources), false, std::move(relaxed.load)};
  }
  if (reach != Reach::any) throw TooWide();
  return {bound_by_mini_buckets(product, resources), false, std::move(relaxed.load)};
}

double cost_of_a_bound(const Product& product, const Budget& budget) {
  constexpr double kMostForABound = 1e11;
  if (product.decisions.empty() || !product.has_chance()) return kUnaffordable;
  return plan_elimination(product.sizes, scopes_of(product.factors),
                          {.ceiling = kMostForABound, .most_attempts = 4}, budget)
      .cost;
}

std::optional<ExactTable> as_table(const Product& product, const Resources& resources) {
  announce_planning(product, resources);
  constexpr double kMostCostToList = 1 << 20;
  double entries = 1;
  for (const Product::Decision& decision : product.decisions)
    entries *= static_cast<double>(decision.values.size());
  if (entries > resources.tuning.listed_entries) return std::nullopt;
  const PlanRequest request = {.late = product.decision_mask(), .ceiling = kMostCostToList};
  const Plan plan = plan_elimination(product.sizes, scopes_of(product.factors), request, resources.budget);
  if (!fits(product, plan, Precision::exact, resources)) return std::nullopt;
  return tabulate(product, plan, resources);
}

bool is_slow_exactly(const Product& product, const Budget& budget) {
  constexpr double kAboutASecond = 5e8;
  const Plan plan = plan_elimination(product.sizes, scopes_of(product.factors), {.most_attempts = 4}, budget);
  return work_needed(product, plan, Precision::exact) > kAboutASecond;
}

}  // namespace sdpn::solving
