#include "formats/reports/explained.hpp"

#include <fmt/format.h>

#include <string_view>
#include <variant>

#include <sdpn/explain.hpp>

#include "formats/reports/answer.hpp"
#include "formats/reports/columns.hpp"
#include "formats/reports/explanation.hpp"
#include "formats/reports/strategy.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

Details net_details(const Net& net, const Witness& policy, const NetExplanation& explanation) {
  std::string sums;
  if (net.has_costs()) {
    sums = row("rewards", describe_value(Interval::exactly(explanation.value + explanation.expected_cost))) +
           row("costs", describe_value(Interval::exactly(explanation.expected_cost)));
  }
  return {explanation_members(net, policy, explanation), sums + explanation_tables(net, policy, explanation)};
}

Details network_details(const BayesNet& network, const NetworkExplanation& explanation, bool approximate) {
  const auto rows = [](const char* heading, const Interval& number, const char* meaning) {
    return row(heading, describe_value(number)) + row("", meaning);
  };
  Details details = {explanation_members(explanation, approximate), {}};
  if (network.question().map.empty()) return details;
  details.text = rows("evidence", explanation.evidence_probability,
                      network.is_weighted() ? "the weight of all assignments together" : "P(evidence)");
  details.text += explanation.posterior
                      ? rows("posterior", *explanation.posterior, "P(assignment | evidence)")
                      : row("posterior", "none, since the evidence is impossible");
  return details;
}

// `flag` is the one that gives a witness.
template <class Model>
Solution best_to_explain(const Model& model, std::string_view flag, const SolveOptions& options,
                         const Budget& budget) {
  Solution solution = solve(model, options, budget);
  if (solution.limit) {
    throw LimitError(fmt::format("{}; 'sdpn solve' gives the best witness so far, and {} explains it",
                                 *solution.limit, flag));
  }
  return solution;
}

}  // namespace

Explained explained(const Instance& instance, const std::optional<Witness>& given,
                    const SolveOptions& options, const Budget& budget) {
  if (problem_of(instance) == Problem::smt)
    throw InputError(
        "this script no longer knows the parts of its net; explain the net that it was made from");
  const std::optional<Solution> best =
      given ? std::nullopt
            : std::optional(best_to_explain(
                  instance, problem_of(instance) == Problem::net ? "--deactivate" : "--assign", options,
                  budget));
  const Witness& witness = best ? best->witness : given.value();
  if (const auto* net = std::get_if<Net>(&instance)) {
    const NetExplanation explanation = explain(*net, witness, options, budget);
    return {witness, Interval::exactly(explanation.value), net_details(*net, witness, explanation)};
  }
  const Interval value = best ? best->value : evaluate(instance, witness, options, budget);
  if (const auto* network = std::get_if<BayesNet>(&instance)) {
    return {witness, value,
            network_details(*network, explain(*network, witness, options, budget), options.approximate)};
  }
  const Cnf& formula = std::get<Cnf>(instance);
  const FormulaExplanation explanation = explain(formula, witness);
  return {
      witness, value, {explanation_members(formula, explanation), explanation_table(formula, explanation)}};
}

Json::Members explain_result(const Document& document, const Explained& found, bool approximate,
                             const Reporting& reporting) {
  const bool is_net = problem_of(document.instance) == Problem::net;  // whose figures are always exact
  Json::Members members =
      value_result(document, found.witness, found.value, approximate && !is_net, reporting);
  append(members, found.details.members);
  return members;
}

ExplainedStrategy explained(const Diagram& diagram, const std::optional<Witness>& given,
                            const SolveOptions& options, const Budget& budget) {
  const Witness strategy = given ? *given : best_to_explain(diagram, "--strategy", options, budget).witness;
  return {strategy, explain(diagram, strategy, options, budget)};
}

StrategyResult explain_result(const Diagram& diagram, const ExplainedStrategy& found, const Budget& budget) {
  StrategyResult result =
      value_result(diagram, found.strategy, Interval::exactly(found.explanation.value), false);
  result.members = explanation_members(diagram, found.strategy, found.explanation, budget);
  return result;
}

}  // namespace sdpn
