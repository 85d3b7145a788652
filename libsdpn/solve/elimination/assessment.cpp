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

// Adds one product's bound, and tells whether that is its maximum. Its decisions are suggested where none is
// yet, and the open ones gain in urgency.
bool add_bound(const Product& product, Precision precision, Reach reach, const Resources& resources,
               Assessment& total, std::vector<double>& urgency) {
  const ProductBound own = bound_product(product, precision, reach, resources);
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
  return own.attained;
}

Var most_urgent(const std::vector<double>& urgency) {
  const auto top = std::ranges::max_element(urgency);
  return top == urgency.end() || *top == 0 ? kNone : static_cast<Var>(top - urgency.begin());
}

void assess_lone_product(const Part& part, Precision precision, Reach reach, const Resources& resources,
                         Assessment& result) {
  const Product& whole = part.products.front();
  const Pruning pruning =
      whole.weight.sign() > 0 ? Pruning::drop_hopeless_decisions : Pruning::keep_decisions;
  std::vector<double> urgency(part.sizes.size());
  result.attained = add_bound(simplify(whole, result.suggestion, pruning, resources.budget), precision, reach,
                              resources, result, urgency);
  if (!result.attained) result.branch = most_urgent(urgency);
}

// The tables are maximised together, and each product that is too wide to join them on its own.
void assess_sum(const Part& part, const Assignment& fixed, Precision precision, const Goals& goals,
                const Resources& resources, Assessment& result) {
  std::vector<ExactTable> tables;
  tables.reserve(part.tables.size());
  for (const ExactTable& table : part.tables) tables.push_back(condition(table, fixed, part.sizes));
  std::vector<double> urgency(part.sizes.size());
  for (const Product& whole : part.products) {
    const Product product = simplify(whole, fixed, Pruning::keep_decisions, resources.budget);
    if (std::optional<ExactTable> table = as_table(product, resources)) {
      tables.push_back(std::move(*table));
    } else {
      add_bound(product, precision, Reach::any, resources, result, urgency);
    }
  }
  result.doubtful.clear();
  result.branch = most_urgent(urgency);
  merge_equal_scopes(tables);

  Goals own = goals.beside(result.bound);
  if (result.branch != kNone) own = {.floor = own.floor};
  const Maximum best = maximise(tables, part.sizes, own, resources);
  result.bound = result.bound + Interval::exactly(best.upper_bound);
  result.attained = result.branch == kNone && best.value == best.upper_bound;
  for (const ExactTable& table : tables) {
    for (const Var decision : table.scope) result.suggestion[decision] = best.assignment[decision];
  }
}

}  // namespace

Assessment assess(const Part& part, const Assignment& fixed, Precision precision, Reach reach,
                  const Goals& goals, const Resources& resources) {
  Assessment result;
  result.suggestion = fixed;
  if (is_lone_product(part)) {
    assess_lone_product(part, precision, reach, resources, result);
  } else {
    assess_sum(part, fixed, precision, goals, resources, result);
  }
  std::ranges::replace(result.suggestion, kNone, 0U);
  return result;
}

Interval evaluate(const Part& part, const Assignment& assignment, Precision precision,
                  const Resources& resources) {
  Rational listed;
  for (const ExactTable& table : part.tables) listed += entry_at(table, assignment, part.sizes);
  Interval total = Interval::exactly(listed);
  for (const Product& whole : part.products) {
    const Product product = simplify(whole, assignment, Pruning::keep_decisions, resources.budget);
    total = total + bound_product(product, precision, Reach::any, resources).result.value;
  }
  return total;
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

void tabulate_small_products(Part& part, const Resources& resources) {
  if (is_lone_product(part)) return;
  const Assignment open(part.sizes.size(), kNone);
  // One at a time, so that the part stays whole if the budget runs out.
  for (std::size_t index = part.products.size(); index-- > 0;) {
    part.products[index] = simplify(part.products[index], open, Pruning::keep_decisions, resources.budget);
    std::optional<ExactTable> table = as_table(part.products[index], resources);
    if (!table) continue;
    part.tables.push_back(std::move(*table));
    std::swap(part.products[index], part.products.back());
    part.products.pop_back();
  }
  merge_equal_scopes(part.tables);
}

}  // namespace sdpn::solving
