// The bound of a part is the sum of its terms' bounds. Terms that are small enough to list are maximised
// together and exactly; each wide one is bounded alone, and so may assume other values for the decisions that
// it shares.
#include "libsdpn/solve/elimination/assessment.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "libsdpn/solve/kit/maxsat/max_sum.hpp"

namespace sdpn::solving {
namespace {

// Adds one product's bound. Its decisions are suggested where none is yet, and the open ones gain in urgency.
void add_bound(const Product& product, const ProductBound& own, Assessment& total,
               std::vector<double>& urgency) {
  total.bound = total.bound + own.result.value;
  const double heaviest = own.load.empty() ? 1 : std::clamp(std::ranges::max(own.load), 1.0, 1e300);
  std::vector<bool> doubtful(product.sizes.size());
  for (const Var variable : own.result.doubtful) doubtful[variable] = true;
  for (const Product::Decision& decision : product.decisions) {
    std::uint32_t& suggested = total.suggestion[decision.index];
    if (suggested == kNone)
      suggested = decision.values[own.result.choice.empty() ? 0 : own.result.choice[decision.variable]];
    if (doubtful[decision.variable]) total.doubtful.push_back(decision.index);
    if (decision.values.size() > 1)
      urgency[decision.index] += 1 + std::min(own.load[decision.variable], heaviest) / heaviest;
  }
}

Var most_urgent(const std::vector<double>& urgency) {
  const auto top = std::ranges::max_element(urgency);
  return top == urgency.end() || *top == 0 ? kNone : static_cast<Var>(top - urgency.begin());
}

Resumable<std::optional<Assessment>> assess_lone_product(const Part& part, const Assignment& fixed,
                                                         Precision precision, Reach reach,
                                                         Allowance& allowance) {
  const Product& whole = part.products.front();
  const Pruning pruning =
      whole.weight.sign() > 0 ? Pruning::drop_hopeless_decisions : Pruning::keep_decisions;
  const Product product = simplify(whole, fixed, pruning, allowance.budget());
  const std::optional<ProductBound> own = co_await bound_product(product, precision, reach, allowance);
  if (!own) co_return std::nullopt;
  Assessment result;
  result.suggestion = fixed;
  std::vector<double> urgency(part.sizes.size());
  add_bound(product, *own, result, urgency);
  result.attained = own->attained;
  if (!result.attained) result.branch = most_urgent(urgency);
  co_return result;
}

// The tables are maximised together, and each product that is too wide to join them on its own.
Resumable<Assessment> assess_sum(const Part& part, const Assignment& fixed, Precision precision,
                                 const Goals& goals, Allowance& allowance) {
  Assessment result;
  result.suggestion = fixed;
  std::vector<ExactTable> tables;
  tables.reserve(part.tables.size());
  for (const ExactTable& table : part.tables) tables.push_back(condition(table, fixed, part.sizes));
  std::vector<double> urgency(part.sizes.size());
  for (const Product& whole : part.products) {
    const Product product = simplify(whole, fixed, Pruning::keep_decisions, allowance.budget());
    std::optional<ExactTable> table = co_await as_table(product, allowance);
    if (table) {
      tables.push_back(std::move(*table));
    } else {
      const std::optional<ProductBound> own =
          co_await bound_product(product, precision, Reach::any, allowance);
      add_bound(product, own.value(), result, urgency);
    }
  }
  result.doubtful.clear();
  result.branch = most_urgent(urgency);
  merge_equal_scopes(tables);

  Goals own = goals.beside(result.bound);
  if (result.branch != kNone) own.enough.reset();
  const CurrentGoals of_tables = [&] { return own; };
  MaxSum sum(tables, part.sizes);
  co_await sum.run(of_tables, allowance);
  const Findings best = sum.findings().value();
  result.bound = result.bound + Interval::exactly(best.upper_bound);
  result.attained = result.branch == kNone && best.proof == Proof::full;
  for (const ExactTable& table : tables) {
    for (const Var decision : table.scope) result.suggestion[decision] = best.best[decision];
  }
  co_return result;
}

}  // namespace

Resumable<std::optional<Assessment>> assess(const Part& part, const Assignment& fixed, Precision precision,
                                            Reach reach, const Goals& goals, Allowance& allowance) {
  std::optional<Assessment> result;
  if (is_lone_product(part)) {
    result = co_await assess_lone_product(part, fixed, precision, reach, allowance);
  } else {
    result = co_await assess_sum(part, fixed, precision, goals, allowance);
  }
  if (result) std::ranges::replace(result->suggestion, kNone, 0U);
  co_return result;
}

Resumable<Interval> evaluate(const Part& part, const Assignment& assignment, Precision precision,
                             Allowance& allowance) {
  Rational listed;
  for (const ExactTable& table : part.tables) listed += entry_at(table, assignment, part.sizes);
  Interval total = Interval::exactly(listed);
  for (const Product& whole : part.products) {
    const Product product = simplify(whole, assignment, Pruning::keep_decisions, allowance.budget());
    const std::optional<ProductBound> own = co_await bound_product(product, precision, Reach::any, allowance);
    total = total + own.value().result.value;
  }
  co_return total;
}

Interval range_of(const Part& part) {
  Interval range;
  for (const ExactTable& table : part.tables) {
    const auto [lowest, highest] = std::ranges::minmax(table.values);
    range = range + Interval{lowest, highest};
  }
  for (const Product& product : part.products)
    (product.weight.sign() < 0 ? range.lower : range.upper) += product.weight;
  return range;
}

bool is_slow_exactly(const Part& part, const Assignment& assignment, const Budget& budget) {
  return std::ranges::any_of(part.products, [&](const Product& whole) {
    return is_slow_exactly(simplify(whole, assignment, Pruning::keep_decisions, budget), budget);
  });
}

Resumable<> tabulate_small_products(Part& part, Allowance& allowance) {
  if (is_lone_product(part)) co_return;
  const Assignment open(part.sizes.size(), kNone);
  // One at a time, so that the part stays whole if the budget runs out.
  for (std::size_t index = part.products.size(); index-- > 0;) {
    part.products[index] = simplify(part.products[index], open, Pruning::keep_decisions, allowance.budget());
    std::optional<ExactTable> table = co_await as_table(part.products[index], allowance);
    if (!table) continue;
    part.tables.push_back(std::move(*table));
    std::swap(part.products[index], part.products.back());
    part.products.pop_back();
  }
  merge_equal_scopes(part.tables);
}

}  // namespace sdpn::solving
