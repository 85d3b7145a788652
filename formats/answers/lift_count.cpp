// A counter's number is in the terms of the file that it got. It is mapped back to those of the source, and
// checked against the exact value of the witness where there is one, or nothing to choose.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/answers/lift.hpp"
#include "libsdpn/reduce/factors/counting.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

// A foreign formula's variables are named by their numbers, and ours are numbered as formula_of() says.
Witness witness_of_strategy(const Instance& target, const Answer& answer, bool by_names) {
  const auto& network = std::get<BayesNet>(target);
  const std::map<std::string, std::string> values(answer.named.begin(), answer.named.end());
  const auto bit = [&](const std::string& number) {
    const auto found = values.find(number);
    if (found != values.end()) return found->second == "true" ? 1U : 0U;
    throw InputError(
        fmt::format("the strategy has no variable {}; is this the answer to another question?", number),
        answer.location);
  };
  Witness witness;
  std::size_t next = 1;
  for (const Choice& choice : choices_of(target)) {
    const Variable& variable = network.variable(network.question().map[witness.size()]);
    StateId state = 0;
    for (std::size_t step = 1; step < variable.states.size(); ++step)
      state += bit(by_names ? variable.name : std::to_string(next++));
    // Where all is worth 0, a solver may choose what the clauses forbid.
    witness.push_back(contains(choice.allowed, state) ? state : choice.allowed.front());
  }
  return witness;
}

}  // namespace

Lifted lift_count(const Instance& source, const Answer& answer, std::optional<Format> via,
                  const std::optional<Rational>& formula_scale, const SolveOptions& options,
                  const Budget& budget, const ReduceOptions& steps, const Evaluator& closed_form) {
  Lifted lifted;
  lifted.route = {problem_of(source)};
  lifted.remarks = answer.remarks;
  Reduction reduction = identity_on(source);
  for (const Problem stop : {via ? problem_of(*via) : problem_of(source), Problem::bayes}) {
    const std::vector<Problem> leg = route(problem_of(*reduction.target), stop);
    lifted.route.insert(lifted.route.end(), leg.begin() + 1, leg.end());
    reduction = reduce(reduction, stop, steps, budget);
  }
  const auto& network = std::get<BayesNet>(*reduction.target);
  const bool is_direct = formula_scale && !via;
  const Rational scale = is_direct               ? *formula_scale
                         : answer.is_probability ? formula_of(network, budget).scale
                                                 : 1;
  const std::optional<AffineMap>& map = reduction.value_map;
  if (answer.value && map) lifted.reported = (*answer.value * scale - map->offset) / map->scale;

  if (!answer.has_witness && !network.question().map.empty()) {
    lifted.remarks.emplace_back("the solver printed no witness; SharpSSAT's -k writes one, to a .blif file");
    return lifted;
  }
  const Witness witness = lift(reduction, witness_of_strategy(*reduction.target, answer, is_direct), budget);
  try {
    lifted.value =
        closed_form ? Interval::exactly(closed_form(witness)) : evaluate(source, witness, options, budget);
  } catch (const LimitError& error) {
    if (!lifted.reported || answer.has_witness) throw;
    lifted.remarks.push_back(fmt::format("the solver's value is not checked: {}", error.what()));
    return lifted;
  }
  lifted.witness = witness;
  if (const std::optional<Rational> threshold = threshold_of(source))
    lifted.exceeds = lifted.value->lower > *threshold;
  if (lifted.reported) {
    // SharpSSAT reads probabilities in single precision.
    const Rational expected = (*map)(lifted.value->lower);
    lifted.contradicts_claim = (*answer.value * scale - expected).abs() * 10'000 > expected;
  }
  return lifted;
}

}  // namespace sdpn
