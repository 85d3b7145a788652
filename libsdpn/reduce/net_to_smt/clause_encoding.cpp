// A net without chance is worth a constant less the weights of the clauses that its policy violates. Each
// clause gets one bounded real, so that a solver sees at once how few of them it can afford to lose.
#include <fmt/format.h>

#include <cstdint>
#include <utility>
#include <vector>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/reduce/net_to_smt/encodings.hpp"
#include "libsdpn/reduce/net_to_smt/script_builder.hpp"

namespace sdpn {

SmtScript clause_encoding(const Net& net, const solving::WeightedClauses& clauses,
                          const ReduceOptions& options, const Budget& budget) {
  ScriptBuilder script(net, options);
  Terms& terms = script.terms();
  const std::vector<TransitionId> controls = net.controllable_transitions();
  std::vector<Term> summands = {terms.number(clauses.constant)};
  for (std::uint32_t index = 0; index < clauses.clauses.size(); ++index) {
    budget.check_at(index);
    std::vector<Term> literals;
    for (const Literal literal : clauses.clauses[index]) {
      const Term active = script.is_active(controls[index_of(literal)]);
      literals.push_back(literal > 0 ? terms.apply(Op::negation, {active}) : active);
    }
    const Rational loss = -clauses.weights[index];
    summands.push_back(script.define(fmt::format("loss{}", index),
                                     terms.apply(Op::choice, {terms.apply(Op::disjunction, literals),
                                                              terms.number(0), terms.number(loss)})));
    script.bound(summands.back(), {loss, 0});
  }
  return std::move(script).finish(summands);
}

}  // namespace sdpn
