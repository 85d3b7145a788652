// Maximises a sum of tables or clauses. Elimination is exact at a cost known beforehand, and search is often
// far faster but has no such guarantee. So the search gets about that cost first, and the elimination follows
// if it has not finished.
#include "libsdpn/solve/kit/maxsat/max_sum.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <sdpn/error.hpp>

#include "libsdpn/factors/clauses/posiform.hpp"
#include "libsdpn/factors/tables/buckets.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/solve/kit/maxsat/clause_search.hpp"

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

Maximum by_elimination(std::vector<ExactTable> tables, Sizes sizes, const Plan& plan,
                       const Resources& resources) {
  Buckets<Rational, Plus> buckets(plan.order, sizes, resources);
  for (ExactTable& table : tables) buckets.add(std::move(table));
  for (std::size_t step = 0; step < plan.order.size(); ++step) {
    if (!buckets.at(step).empty()) buckets.add(buckets.eliminate(step, Larger()));
  }
  Maximum best = {Assignment(sizes.size()), 0, 0};
  for (const ExactTable& scalar : buckets.at(plan.order.size())) best.value += scalar.values.front();
  best.upper_bound = best.value;
  for (std::size_t step = plan.order.size(); step-- > 0;) {
    const std::vector<Rational> outlook = buckets.outlook(step, best.assignment);
    best.assignment[plan.order[step]] =
        static_cast<std::uint32_t>(std::ranges::max_element(outlook) - outlook.begin());
  }
  return best;
}

// The search goes first, with about the time that the elimination would take, as it is often much faster.
template <class Search, class Eliminate>
Maximum race(const Plan& plan, const Goals& goals, const Resources& resources, const Search& search,
             const Eliminate& eliminate) {
  if (is_cheap(plan, resources.tuning)) return eliminate();
  Maximum found = search(plan.peak_entries > resources.tuning.most_entries ? kUnaffordable : 2 * plan.cost);
  const bool done = found.value == found.upper_bound || (goals.enough && found.value > *goals.enough) ||
                    (goals.floor && found.upper_bound <= *goals.floor);
  if (done || plan.cost == kUnaffordable) return found;
  try {
    resources.budget.check();
    return eliminate();
  } catch (const LimitError&) {
    return found;
  }
}

// Writes each variable's value in binary. Codes beyond its last value mean the last value.
class BinaryCode {
 public:
  explicit BinaryCode(Sizes sizes) : sizes_(sizes) {
    for (const std::uint32_t size : sizes) {
      first_bit_.push_back(bit_count_);
      bit_count_ += width_of(size);
    }
  }

  [[nodiscard]] std::uint32_t bit_count() const { return bit_count_; }

  [[nodiscard]] ExactTable encode(const ExactTable& table) const {
    ExactTable binary;
    std::vector<std::uint32_t> radices;
    for (const Var variable : table.scope) {
      for (std::uint32_t bit = 0; bit < width_of(sizes_[variable]); ++bit)
        binary.scope.push_back(first_bit_[variable] + bit);
      radices.push_back(std::bit_ceil(sizes_[variable]));
    }
    std::vector<std::uint32_t> codes(radices.size());
    do {
      std::size_t index = 0;
      for (std::size_t i = 0; i < codes.size(); ++i)
        index = index * sizes_[table.scope[i]] + value_of(table.scope[i], codes[i]);
      binary.values.push_back(table.values[index]);
    } while (next_setting(codes, radices));
    return binary;
  }

  [[nodiscard]] Assignment decode(const Assignment& bits) const {
    Assignment assignment;
    for (Var variable = 0; variable < sizes_.size(); ++variable) {
      std::uint32_t code = 0;
      for (std::uint32_t bit = 0; bit < width_of(sizes_[variable]); ++bit)
        code = 2 * code + bits[first_bit_[variable] + bit];
      assignment.push_back(value_of(variable, code));
    }
    return assignment;
  }

 private:
  static std::uint32_t width_of(std::uint32_t size) {
    return static_cast<std::uint32_t>(std::countr_zero(std::bit_ceil(size)));
  }
  [[nodiscard]] std::uint32_t value_of(Var variable, std::uint32_t code) const {
    return std::min(code, sizes_[variable] - 1);
  }

  Sizes sizes_;
  std::vector<Var> first_bit_;
  std::uint32_t bit_count_ = 0;
};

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

Maximum maximise(const std::vector<ExactTable>& tables, Sizes sizes, const Goals& goals,
                 const Resources& resources) {
  const Plan plan = affordable_plan(sizes, solving::scopes_of(tables), resources.budget);
  const auto search = [&](double most_work) {
    const BinaryCode code(sizes);
    std::vector<ExactTable> binary;
    binary.reserve(tables.size());
    for (const ExactTable& table : tables) binary.push_back(code.encode(table));
    Maximum found = search_clauses(to_clauses(code.bit_count(), binary, resources.budget), goals, most_work,
                                   resources.budget);
    found.assignment = code.decode(found.assignment);
    return found;
  };
  return race(plan, goals, resources, search, [&] { return by_elimination(tables, sizes, plan, resources); });
}

Maximum maximise(const WeightedClauses& formula, const Goals& goals, const Resources& resources) {
  const std::vector<std::uint32_t> sizes(formula.variable_count, 2);
  const Plan plan = affordable_plan(sizes, scopes_of(formula), resources.budget);
  return race(
      plan, goals, resources,
      [&](double most_work) { return search_clauses(formula, goals, most_work, resources.budget); },
      [&] { return by_elimination(tables_of(formula, resources.budget), sizes, plan, resources); });
}

bool is_narrow(const WeightedClauses& formula, const Budget& budget) {
  const std::vector<std::uint32_t> sizes(formula.variable_count, 2);
  return is_cheap(affordable_plan(sizes, scopes_of(formula), budget), Tuning());
}

}  // namespace sdpn::solving
