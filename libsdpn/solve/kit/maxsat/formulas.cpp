#include "libsdpn/solve/kit/maxsat/formulas.hpp"

#include <cstdint>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/solve/kit/maxsat/clause_search.hpp"

namespace sdpn::solving {

WeightedClauses weighted(const Cnf& formula) {
  WeightedClauses result;
  result.variable_count = formula.variable_count();
  result.constant = formula.clause_count();
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    if (const auto literals = distinct_literals(formula.clause(index))) result.add(*literals, 1);
  }
  return result;
}

Witness good_assignment(const Cnf& formula, const Budget& budget) {
  return walksat(weighted(formula), budget);
}

void search_briefly(const Cnf& formula, Record& record, const Budget& budget) {
  constexpr double kAFewSeconds = 5e8;
  const Rational below_cap = record.solution().upper_bound - 1;
  const Goals goals = {record.deciding(), record.deciding().value_or(below_cap)};
  const Maximum best = search_clauses(weighted(formula), goals, kAFewSeconds, budget);
  record.offer(best.assignment, Interval::exactly(best.value));
  record.cap(best.upper_bound);
}

}  // namespace sdpn::solving
