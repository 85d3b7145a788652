#include "converters/sdpn/diagram_answer.hpp"

#include "converters/sdpn/commands.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/strategy.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::cli {

void print_answer(const Diagram& diagram, const DiagramAnswer& answer, bool json) {
  // A long strategy takes a while to list, and the time may be up already.
  Interruptions::disarm();
  if (json) {
    Json::Members members = value_members(diagram, answer.value, answer.approximate, answer.exceeds);
    append(members, answer.strategy ? witness_members(diagram, *answer.strategy, Budget::standard())
                                    : Json::Members{{"strategy", {}}});
    append(members, answer.members);
    return Tool::print(Json::object(members).text() + '\n');
  }
  std::string text = answer.value ? row(answer.heading, describe_value(*answer.value)) : "";
  if (answer.value || answer.exceeds) text += verdict_row(diagram.threshold(), answer.exceeds);
  text += answer.rows;
  if (answer.strategy) text += answer.tables ? *answer.tables : strategy_tables(diagram, *answer.strategy);
  Tool::print(text);
}

std::optional<bool> exceeds_threshold(const Diagram& diagram, const Interval& value) {
  return diagram.threshold() ? std::optional(value.lower > *diagram.threshold()) : std::nullopt;
}

}  // namespace sdpn::cli
