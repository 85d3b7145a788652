#include <fmt/format.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include <sdpn/explain.hpp>

#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "converters/sdpn/diagram_answer.hpp"
#include "converters/sdpn/policy_report.hpp"
#include "converters/sdpn/witness_options.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/explanation.hpp"
#include "formats/reports/strategy.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::cli {
namespace {

// What follows the answer itself, in JSON and for people.
struct Details {
  Json::Members members;
  std::string text;
};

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

struct Explained {
  Witness witness;
  Interval value;
  Details details;
};

Explained explained(const Instance& instance, const std::optional<Witness>& given,
                    const SolveOptions& options, const Budget& budget) {
  const StatusLine status;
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

Status explain_strategy(Tool& tool, const Diagram& diagram, const WitnessOptions& given,
                        const SolveOptions& options, bool json) {
  warn_if_nothing_is_asked(tool, diagram);
  std::optional<StatusLine> status(std::in_place);
  const Witness strategy = given.are_given()
                               ? given.strategy(diagram)
                               : best_to_explain(diagram, "--strategy", options, tool.budget()).witness;
  const DiagramExplanation explanation = explain(diagram, strategy, options, tool.budget());
  status.reset();
  const Interval value = Interval::exactly(explanation.value);
  DiagramAnswer answer = {given.are_given() ? "value" : "optimum", strategy, value, false,
                          exceeds_threshold(diagram, value)};
  if (json) answer.members = explanation_members(diagram, strategy, explanation, tool.budget());
  if (!json) answer.tables = explanation_tables(diagram, strategy, explanation);
  print_answer(diagram, answer, json);
  return Status::done;
}

}  // namespace

Status run_explain(Tool& tool) {
  std::string input = "-";
  bool json = false;
  SolveOptions options;
  tool.options().positional("INPUT", input, false);
  WitnessOptions given(tool, "the best");
  tool.options().flag("--json", json, "write JSON, with every digit");
  add_engine_options(tool, options);
  tool.parse_with_input();

  if (const Diagram* diagram = tool.load_if_diagram(input))
    return explain_strategy(tool, *diagram, given, options, json);
  const Document& document = tool.load(input);
  const Instance& instance = document.instance;
  const Problem problem = problem_of(instance);
  if (problem == Problem::smt)
    throw InputError(
        "this script no longer knows the parts of its net; explain the net that it was made from");
  const std::optional<Witness> chosen = given.are_given() ? std::optional(given.witness()) : std::nullopt;
  // The activities of a net are worth knowing without a question.
  if (problem != Problem::net) warn_if_nothing_is_asked(tool);
  const auto [witness, value, details] = explained(instance, chosen, options, tool.budget());

  const std::optional<Rational> threshold = threshold_of(instance);
  const std::optional<bool> exceeds = threshold ? std::optional(value.lower > *threshold) : std::nullopt;
  const PolicyReport policy = report_on(tool, witness);
  if (json) {
    Json::Members members =
        value_members(instance, value, options.approximate && problem != Problem::net, exceeds);
    append(members, witness_members(document, witness));
    append(members, policy.members);
    append(members, details.members);
    Tool::print(Json::object(members).text() + '\n');
  } else {
    Tool::print(row(chosen ? "value" : "optimum", describe_value(value)) + meaning_row(instance) +
                verdict_row(instance, exceeds) + witness_row(document, witness) + policy.rows + details.text);
  }
  return Status::done;
}

}  // namespace sdpn::cli
