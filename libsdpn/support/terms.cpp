#include "libsdpn/support/terms.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include <sdpn/error.hpp>

namespace sdpn {

Term Terms::add(Node node, std::span<const Term> operands) {
  nodes_.push_back(node);
  operands_.add_row(operands);
  return size() - 1;
}

Term Terms::declare(std::string name, Sort sort) {
  names_.push_back(std::move(name));
  return add({Op::constant, sort, count_of(names_) - 1});
}

Term Terms::number(Rational value, Sort sort) {
  numbers_.push_back(std::move(value));
  return add({Op::number, sort, count_of(numbers_) - 1});
}

std::optional<Sort> Terms::result_sort(Op op, std::span<const Term> operands) const {
  const std::size_t count = operands.size();
  const auto all = [&](Sort wanted, std::size_t from = 0) {
    return std::ranges::all_of(operands.subspan(from), [&](Term term) { return sort(term) == wanted; });
  };
  const auto when = [](bool fits, Sort result) { return fits ? std::optional(result) : std::nullopt; };
  const Sort last = count == 0 ? Sort::boolean : sort(operands.back());
  const bool numeric = last != Sort::boolean && all(last);
  switch (op) {
    case Op::constant:
    case Op::number:
      return std::nullopt;
    case Op::truth:
    case Op::falsity:
      return when(count == 0, Sort::boolean);
    case Op::negation:
      return when(count == 1 && all(Sort::boolean), Sort::boolean);
    case Op::conjunction:
    case Op::disjunction:
      return when(all(Sort::boolean), Sort::boolean);
    case Op::implication:
      return when(count == 2 && all(Sort::boolean), Sort::boolean);
    case Op::choice:
      return when(count == 3 && sort(operands[0]) == Sort::boolean && all(last, 1), last);
    case Op::equal:
      return when(count == 2 && all(last), Sort::boolean);
    case Op::at_most:
    case Op::greater:
      return when(count == 2 && numeric, Sort::boolean);
    case Op::sum:
    case Op::product:
      return when(numeric, last);
    case Op::difference:
      return when(count == 2 && numeric, last);
    case Op::quotient:
      return when(count == 2 && all(Sort::real), Sort::real);
    case Op::to_real:
      return when(count == 1 && all(Sort::integer), Sort::real);
  }
  return std::nullopt;
}

Term Terms::apply(Op op, std::span<const Term> operands) {
  const bool logical = op == Op::conjunction || op == Op::disjunction;
  const bool arithmetic = op == Op::sum || op == Op::product;
  if (operands.empty() && logical)
    return add({op == Op::conjunction ? Op::truth : Op::falsity, Sort::boolean, 0});
  if (operands.empty() && arithmetic) return number(op == Op::sum ? 0 : 1);
  const std::optional<Sort> result = result_sort(op, operands);
  if (!result) throw InputError("an operator has the wrong number or sort of operands");
  if (operands.size() == 1 && (logical || arithmetic)) return operands.front();
  return add({op, *result, 0}, operands);
}

bool Terms::is_linear() const {
  const auto varies = [&](Term term) { return op(term) != Op::number; };
  for (Term term = 0; term < size(); ++term) {
    if (op(term) == Op::product && std::ranges::count_if(operands(term), varies) > 1) return false;
    if (op(term) == Op::quotient && varies(operands(term)[1])) return false;
  }
  return true;
}

}  // namespace sdpn
