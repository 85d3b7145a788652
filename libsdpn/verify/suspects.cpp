#include "libsdpn/verify/suspects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/support/text.hpp"
#include "libsdpn/support/z3_solver.hpp"

namespace sdpn {
namespace {

// Some seconds of z3's work. Steps, unlike a clock, give the same result every time.
constexpr unsigned kPatience = 20'000'000;

Term has_setting(Terms& terms, Term constant, bool active) {
  if (terms.sort(constant) == Sort::integer)
    return terms.apply(Op::equal, {constant, terms.number(active ? 1 : 0, Sort::integer)});
  return active ? constant : terms.apply(Op::negation, {constant});
}

Term is_a_setting(Terms& terms, Term constant) {
  return terms.apply(Op::disjunction,
                     {has_setting(terms, constant, false), has_setting(terms, constant, true)});
}

// Returns the copy of each term. Constants are copied too, so the two scripts share none.
std::vector<Term> copy_into(Terms& terms, const Terms& others) {
  std::vector<Term> copies;
  std::vector<Term> operands;
  for (Term term = 0; term < others.size(); ++term) {
    operands.clear();
    for (const Term operand : others.operands(term)) operands.push_back(copies[operand]);
    copies.push_back(others.op(term) == Op::constant ? terms.declare(others.name(term), others.sort(term))
                     : others.op(term) == Op::number ? terms.number(others.value(term), others.sort(term))
                                                     : terms.apply(others.op(term), operands));
  }
  return copies;
}

// The first `(= c t)` for a real c defines it. The other assertions are demands, which a policy can miss.
struct Roles {
  std::vector<Term> definitions;
  std::vector<Term> demands;
};

Roles roles_of_assertions(const SmtScript& script) {
  const Terms& terms = script.terms;
  Roles roles;
  std::vector<bool> is_defined(terms.size());
  for (const Term assertion : script.assertions) {
    const Term left = terms.op(assertion) == Op::equal ? terms.operands(assertion)[0] : assertion;
    const bool defines =
        terms.op(left) == Op::constant && terms.sort(left) == Sort::real && !is_defined[left];
    if (defines) is_defined[left] = true;
    (defines ? roles.definitions : roles.demands).push_back(assertion);
  }
  return roles;
}

}  // namespace

std::optional<std::string> range_difference(const SmtScript& found, const Budget& budget) {
  Terms terms = found.terms;
  std::vector<std::pair<Term, Term>> ranges;  // a constant, and that it is 0 or 1
  std::vector<Term> all_in_range;
  for (const Term constant : found.policy) {
    if (terms.sort(constant) == Sort::integer)
      ranges.emplace_back(constant, all_in_range.emplace_back(is_a_setting(terms, constant)));
  }
  if (ranges.empty()) return std::nullopt;
  Z3Solver z3(terms, budget);
  for (const Term assertion : found.assertions) z3.require(assertion);
  if (!z3.satisfiable(std::array{terms.apply(Op::negation, {terms.apply(Op::conjunction, all_in_range)})}))
    return std::nullopt;
  const Term constant =
      std::ranges::find_if_not(ranges, [&](const auto& range) { return z3.truth(range.second); })->first;
  return fmt::format("the policy constant of {} can be {}, and should be only 0 or 1",
                     quote(terms.name(constant)), abridged(z3.number(constant)));
}

std::vector<Witness> suspect_policies(const SmtScript& expected, const SmtScript& found,
                                      const Budget& budget) {
  Terms terms = found.terms;
  const std::vector<Term> ours = copy_into(terms, expected.terms);
  std::map<std::string, Term> by_name;
  for (const Term constant : found.policy) by_name[terms.name(constant)] = constant;
  const Roles roles = roles_of_assertions(found);

  Z3Solver z3(terms, budget);
  for (const Term definition : roles.definitions) z3.require(definition);
  std::vector<Term> active;
  std::vector<Term> other_value = roles.demands;
  for (const Term constant : expected.policy) {
    const Term theirs = by_name.at(expected.terms.name(constant));
    z3.require(is_a_setting(terms, theirs));
    active.push_back(has_setting(terms, theirs, true));
    other_value.push_back(terms.apply(Op::equal, {active.back(), has_setting(terms, ours[constant], true)}));
  }
  for (const Term assertion : expected.assertions) other_value.push_back(ours[assertion]);
  other_value.push_back(
      terms.apply(Op::negation, {terms.apply(Op::equal, {found.value, ours[expected.value]})}));
  const std::vector<Term> no_value = {
      terms.apply(Op::negation, {terms.apply(Op::conjunction, roles.demands)})};

  std::vector<Witness> suspects;
  for (const std::vector<Term>& suspicion : {no_value, other_value}) {
    if (z3.satisfiable_within(kPatience, suspicion) != true) continue;
    Witness& policy = suspects.emplace_back();
    for (const Term is_active : active) policy.push_back(z3.truth(is_active) ? 1 : 0);
  }
  return suspects;
}

}  // namespace sdpn
