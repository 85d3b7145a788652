#include <optional>
#include <string>

#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "converters/sdpn/diagram_answer.hpp"
#include "converters/sdpn/witness_options.hpp"
#include "formats/reports/explained.hpp"
#include "formats/reports/strategy.hpp"

namespace sdpn::cli {
namespace {

template <class Model>
auto explained_with_status(const Model& model, const std::optional<Witness>& given,
                           const SolveOptions& options, const Budget& budget) {
  const StatusLine status;
  return explained(model, given, options, budget);
}

Status explain_strategy(Tool& tool, const Diagram& diagram, const WitnessOptions& given,
                        const SolveOptions& options, bool json) {
  warn_if_nothing_is_asked(diagram, tool.warning_handler());
  const std::optional<Witness> chosen =
      given.are_given() ? std::optional(given.strategy(diagram)) : std::nullopt;
  const ExplainedStrategy found = explained_with_status(diagram, chosen, options, tool.budget());
  const auto& [strategy, explanation] = found;
  const char* heading = chosen ? "value" : "optimum";
  if (json) {
    print_answer(diagram, {heading, explain_result(diagram, found, tool.budget())}, true);
  } else {
    print_answer(diagram,
                 {heading,
                  value_result(diagram, strategy, Interval::exactly(explanation.value), false),
                  {},
                  explanation_tables(diagram, strategy, explanation)},
                 false);
  }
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
  const std::optional<Witness> chosen = given.are_given() ? std::optional(given.witness()) : std::nullopt;
  // The activities of a net are worth knowing without a question.
  if (problem == Problem::bayes) warn_if_nothing_is_asked(instance, tool.warning_handler());
  const Explained found = explained_with_status(instance, chosen, options, tool.budget());
  if (json) {
    print_json(explain_result(document, found, options.approximate, reporting_for(tool)));
  } else {
    Tool::print(witness_rows(tool, document, chosen ? "value" : "optimum", found.witness, found.value) +
                found.details.text);
  }
  return Status::done;
}

}  // namespace sdpn::cli
