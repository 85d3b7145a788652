#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/explain.hpp>

namespace sdpn {

NetworkExplanation explain(const BayesNet& network, const Witness& assignment, const SolveOptions& options,
                           const Budget& budget) {
  Instance asked = network;
  check_witness(asked, assignment);
  SolveOptions quiet = options;
  quiet.on_estimate = {};
  const auto probability = [&](std::vector<VariableId> variables, const Witness& states) {
    std::get<BayesNet>(asked).set_question(
        {network.question().evidence, std::move(variables), Objective::joint, {}});
    return evaluate(asked, states, quiet, budget);
  };
  const Interval evidence = probability({}, {});
  if (assignment.empty())
    return {evidence, evidence,
            evidence.upper.is_zero() ? std::nullopt : std::optional(Interval::exactly(1))};
  const Interval joint = probability(network.question().map, assignment);
  if (evidence.upper.is_zero()) return {joint, evidence, std::nullopt};
  const Rational most = joint.upper < evidence.lower ? joint.upper / evidence.lower : 1;
  return {joint, evidence, Interval{joint.lower / evidence.upper, most}};
}

}  // namespace sdpn
