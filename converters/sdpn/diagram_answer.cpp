#include "converters/sdpn/diagram_answer.hpp"

#include "converters/sdpn/commands.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/strategy.hpp"

namespace sdpn::cli {

void print_answer(const Diagram& diagram, const DiagramAnswer& answer, bool json) {
  // A long strategy takes a while to list, and the time may be up already.
  Interruptions::disarm();
  const StrategyResult& result = answer.result;
  if (json) return print_json(members_of(diagram, result, Budget::standard()));
  std::string text = result.value ? row(answer.heading, describe_value(*result.value)) : "";
  if (result.value || result.exceeds) text += verdict_row(diagram.threshold(), result.exceeds);
  text += answer.rows;
  if (result.strategy) text += answer.tables ? *answer.tables : strategy_tables(diagram, *result.strategy);
  Tool::print(text);
}

}  // namespace sdpn::cli
