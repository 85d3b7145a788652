#include <string>

#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "converters/sdpn/diagram_answer.hpp"
#include "converters/sdpn/witness_options.hpp"

namespace sdpn::cli {
namespace {

Status value_of_strategy(Tool& tool, const Diagram& diagram, const Witness& strategy,
                         const SolveOptions& options, bool json) {
  warn_if_nothing_is_asked(diagram, tool.warning_handler());
  const Interval value = [&] {
    const StatusLine status;
    return evaluate(diagram, strategy, options, tool.budget());
  }();
  print_answer(diagram, {"value", value_result(diagram, strategy, value, options.approximate)}, json);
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
  warn_if_nothing_is_asked(instance, tool.warning_handler());
  const Interval value = [&] {
    const StatusLine status;
    return evaluate(instance, witness, options, tool.budget());
  }();
  if (json) {
    print_json(value_result(document, witness, value, options.approximate, reporting_for(tool)));
  } else {
    Tool::print(witness_rows(tool, document, "value", witness, value));
  }
  return Status::done;
}

}  // namespace sdpn::cli
