#include <optional>
#include <string>

#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "converters/sdpn/diagram_answer.hpp"
#include "converters/sdpn/policy_report.hpp"
#include "converters/sdpn/witness_options.hpp"
#include "formats/reports/answer.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::cli {
namespace {

Status value_of_strategy(Tool& tool, const Diagram& diagram, const Witness& strategy,
                         const SolveOptions& options, bool json) {
  warn_if_nothing_is_asked(tool, diagram);
  const Interval value = [&] {
    const StatusLine status;
    return evaluate(diagram, strategy, options, tool.budget());
  }();
  print_answer(diagram, {"value", strategy, value, options.approximate, exceeds_threshold(diagram, value)},
               json);
  return Status::done;
}

}  // namespace

Status run_value(Tool& tool) {
  std::string input = "-";
  bool json = false;
  SolveOptions options;
  tool.options().positional("INPUT", input, false);
  WitnessOptions given(tool, "nothing");
  tool.options().flag("--json", json, "write JSON");
  add_engine_options(tool, options);
  tool.parse_with_input();

  if (const Diagram* diagram = tool.load_if_diagram(input))
    return value_of_strategy(tool, *diagram, given.strategy(*diagram), options, json);
  const Document& document = tool.load(input);
  const Instance& instance = document.instance;
  const Witness witness = given.witness();
  warn_if_nothing_is_asked(tool);
  const Interval value = [&] {
    const StatusLine status;
    return evaluate(instance, witness, options, tool.budget());
  }();
  const std::optional<Rational> threshold = threshold_of(instance);
  const std::optional<bool> exceeds = threshold ? std::optional(value.lower > *threshold) : std::nullopt;
  const PolicyReport policy = report_on(tool, witness);
  if (json) {
    Json::Members members = value_members(instance, value, options.approximate, exceeds);
    append(members, witness_members(document, witness));
    append(members, policy.members);
    Tool::print(Json::object(members).text() + '\n');
  } else {
    Tool::print(row("value", describe_value(value)) + meaning_row(instance) + verdict_row(instance, exceeds) +
                witness_row(document, witness) + policy.rows);
  }
  return Status::done;
}

}  // namespace sdpn::cli
