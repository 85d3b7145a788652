// Lifting where a diagram is the source, or the file that the solver got.
#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "formats/answers/lift.hpp"
#include "formats/questions/strategy.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_bayes/net_to_diagram.hpp"

namespace sdpn {
namespace {

Witness strategy_in(const Answer& answer, const Diagram& diagram, const Budget& budget) {
  StrategyBuilder builder(diagram, budget);
  try {
    const ReadOptions options;
    builder.read_json({answer.strategy, answer.location.file, options, budget});
    return std::move(builder).build();
  } catch (const InputError& error) {
    throw InputError(error.what(), answer.location);
  }
}

// The diagram of a diagram's net has that net's controls as its decisions.
bool is_own_strategy(const Answer& answer, const Diagram& diagram) {
  return !answer.strategy.empty() &&
         (answer.named.empty() || std::ranges::any_of(answer.named, [&](const auto& item) {
            return !item.first.starts_with("pick.") || diagram.find_node(item.first);
          }));
}

}  // namespace

Answer policy_of_strategy(const Instance& source, const Answer& given, const Budget& budget) {
  const Reduction to_net = reduce(identity_on(source), Problem::net, {}, budget);
  const Diagram decisions = decisions_of(std::get<Net>(*to_net.target));
  const Witness deactivated = complement(strategy_in(given, decisions, budget));
  Answer policy = given;
  policy.strategy.clear();
  policy.named.clear();
  for (VariableId id = 0; id < deactivated.size(); ++id) {
    if (deactivated[id] != 0) policy.named.emplace_back(decisions.node(id).name, "");
  }
  return policy;
}

Lifted lift_answer(const Diagram& source, const Answer& given, std::optional<Format> via,
                   const SolveOptions& options, const Budget& budget, const ReduceOptions& steps,
                   const Provenance& known) {
  Lifted lifted;
  const bool is_direct = is_own_strategy(given, source);
  if (is_direct) {
    lifted.witness = strategy_in(given, source, budget);
  } else {
    const Reduction reduction = diagram_to_net(source, budget);
    lifted = lift_answer(*reduction.target, given, via, options, budget, steps, {}, known);
    if (!lifted.witness) return lifted;
    lifted.witness = lift(reduction, *lifted.witness, budget);
  }
  // A policy that mixes or blocks a row can be worth less than the strategy that it comes back as.
  Interval value = evaluate(source, *lifted.witness, options, budget);
  if (given.claim == Claim::optimal && lifted.value && value.lower > lifted.value->upper)
    lifted.remarks.emplace_back(
        "the solver calls its policy optimal, and the strategy that it leads to is better");
  if (source.threshold()) lifted.exceeds = value.lower > *source.threshold();
  const bool refutes_claim = lifted.exceeds && (*lifted.exceeds ? given.claim == Claim::unsat
                                                                : is_direct && given.claim == Claim::sat);
  lifted.contradicts_claim = lifted.contradicts_claim || refutes_claim;
  lifted.value = std::move(value);
  return lifted;
}

}  // namespace sdpn
