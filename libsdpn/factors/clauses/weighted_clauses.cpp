#include "libsdpn/factors/clauses/weighted_clauses.hpp"

#include <cstddef>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn::solving {

void WeightedClauses::add(std::span<const Literal> clause, const Rational& weight) {
  if (clause.empty() || weight.is_zero()) {
    constant -= weight;
    return;
  }
  clauses.add_row(clause);
  weights.push_back(weight);
}

Rational WeightedClauses::value_at(const Assignment& assignment) const {
  Rational value = constant;
  for (std::uint32_t index = 0; index < clauses.size(); ++index) {
    if (!holds(clauses[index], assignment)) value -= weights[index];
  }
  return value;
}

Rows<std::uint32_t> WeightedClauses::occurrences() const {
  std::vector<Edge> pairs;
  for (std::uint32_t index = 0; index < clauses.size(); ++index) {
    for (const Literal literal : clauses[index]) pairs.emplace_back(slot_of(literal), index);
  }
  return Rows<std::uint32_t>::grouped(2 * std::size_t{variable_count}, pairs);
}

WeightedClauses weighted(const Cnf& formula) {
  WeightedClauses result;
  result.variable_count = formula.variable_count();
  result.constant = formula.clause_count();
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    if (const auto literals = distinct_literals(formula.clause(index))) result.add(*literals, 1);
  }
  return result;
}

}  // namespace sdpn::solving
