// Each variable becomes one controllable transition, and each clause a few rewards on the places behind them,
// which add up to -1 where it is violated and to 0 elsewhere.
#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/reduce.hpp>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/kit/three_literals.hpp"

namespace sdpn {
namespace {

// Variable v has the places 2v (marked) and 2v + 1, which is reached exactly when v is false.
PlaceId falsity_place(Literal literal) { return 2 * index_of(literal) + 1; }

// With q for the indicator of that place, the clause is violated when the product of q over its positive
// literals and of (1 - q) over its negative ones is 1. Multiplying out gives one term per set of negatives.
void subtract_violation(std::span<const Literal> clause, std::vector<Reward>& rewards) {
  const std::size_t first = rewards.size();
  rewards.push_back({{}, -1});
  for (const Literal literal : clause) {
    const std::size_t end = rewards.size();
    for (std::size_t term = first; term < end; ++term) {
      if (literal < 0) rewards.push_back({rewards[term].places, -rewards[term].value});
      (literal < 0 ? rewards.back() : rewards[term]).places.push_back(falsity_place(literal));
    }
  }
}

}  // namespace

Reduction cnf_to_net(const Cnf& formula, const Budget& budget) {
  constexpr double kBytesPerVariable = 300;
  budget.require_bytes(kBytesPerVariable * formula.variable_count(), "the net");
  const auto split = std::make_shared<const ThreeLiterals>(formula);
  const Cnf& narrow = split->formula();

  NetBuilder builder;
  for (std::uint32_t variable = 1; variable <= narrow.variable_count(); ++variable) {
    budget.check_at(variable);
    const TransitionId transition = builder.add_transition(fmt::format("t{}", variable), 1, true);
    builder.add_input(transition, builder.add_place(fmt::format("p{}", variable), 1));
    builder.add_output(transition, builder.add_place(fmt::format("q{}", variable)));
  }
  Net net = std::move(builder).build();

  std::vector<Reward> rewards = {{{}, formula.clause_count()}};
  for (std::uint32_t index = 0; index < narrow.clause_count(); ++index) {
    budget.check_at(index);
    subtract_violation(narrow.clause(index), rewards);
  }
  net.set_rewards(std::move(rewards));
  net.set_threshold(formula.threshold());

  return {shared(std::move(net)), AffineMap(),
          [split](const Witness& assignment) { return split->extend(assignment); },
          without_judge(first_positions(formula.variable_count()))};
}

}  // namespace sdpn
