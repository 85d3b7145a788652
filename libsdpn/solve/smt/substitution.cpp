#include "libsdpn/solve/smt/substitution.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

namespace sdpn {
namespace {

// Truth values are 0 and 1.
using MaybeValue = std::optional<Rational>;

Rational as_number(bool truth) { return truth ? 1 : 0; }

template <class Holds>
Rational chained(const std::vector<Rational>& operands, const Holds& holds) {
  return as_number(std::ranges::adjacent_find(operands, std::not_fn(holds)) == operands.end());
}

template <class Combine>
Rational folded(const std::vector<Rational>& operands, const Combine& combine) {
  return std::accumulate(operands.begin() + 1, operands.end(), operands.front(), combine);
}

MaybeValue apply_to(Op op, const std::vector<Rational>& operands) {
  switch (op) {
    case Op::truth:
    case Op::falsity:
      return as_number(op == Op::truth);
    case Op::negation:
      return as_number(operands.front().is_zero());
    case Op::conjunction:
      return as_number(std::ranges::none_of(operands, &Rational::is_zero));
    case Op::disjunction:
      return as_number(!std::ranges::all_of(operands, &Rational::is_zero));
    case Op::implication:
      return as_number(
          std::ranges::any_of(std::span(operands).first(operands.size() - 1), &Rational::is_zero) ||
          !operands.back().is_zero());
    case Op::equal:
      return chained(operands, std::equal_to());
    case Op::at_most:
      return chained(operands, std::less_equal<Rational>());
    case Op::greater:
      return chained(operands, std::greater<Rational>());
    case Op::sum:
      return folded(operands, std::plus());
    case Op::difference:
      return operands.size() == 1 ? -operands.front() : folded(operands, std::minus());
    case Op::product:
      return folded(operands, std::multiplies());
    case Op::quotient:
      if (std::ranges::any_of(std::span(operands).subspan(1), &Rational::is_zero)) return std::nullopt;
      return folded(operands, std::divides());
    case Op::to_real:
      return operands.front();
    default:
      return std::nullopt;
  }
}

MaybeValue value_of_term(const Terms& terms, Term term, const std::vector<MaybeValue>& known) {
  const auto operands = terms.operands(term);
  if (terms.op(term) == Op::constant) return known[term];
  if (terms.op(term) == Op::number) return terms.value(term);
  if (terms.op(term) == Op::choice) {
    const MaybeValue& condition = known[operands[0]];
    return condition ? known[operands[condition->is_zero() ? 2 : 1]] : std::nullopt;
  }
  std::vector<Rational> values;
  for (const Term operand : operands) {
    if (!known[operand]) return std::nullopt;
    values.push_back(*known[operand]);
  }
  return apply_to(terms.op(term), values);
}

}  // namespace

std::optional<Rational> value_by_substitution(const SmtScript& script, const Witness& active,
                                              const Budget& budget) {
  const Terms& terms = script.terms;
  std::vector<MaybeValue> known(terms.size());
  for (std::size_t i = 0; i < active.size(); ++i) known[script.policy[i]] = as_number(active[i] != 0);
  std::vector<bool> asserted(terms.size());
  for (const Term assertion : script.assertions) asserted[assertion] = true;

  for (Term term = 0; term < terms.size(); ++term) {
    budget.check_at(term);
    const auto operands = terms.operands(term);
    const bool defines = asserted[term] && terms.op(term) == Op::equal && operands.size() == 2 &&
                         terms.op(operands[0]) == Op::constant && terms.sort(operands[0]) == Sort::real &&
                         !known[operands[0]];
    if (defines) known[operands[0]] = known[operands[1]];
    known[term] = value_of_term(terms, term, known);
    if (asserted[term] && known[term] != as_number(true)) return std::nullopt;
  }
  return known[script.value];
}

}  // namespace sdpn
