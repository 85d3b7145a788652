#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <sdpn/diagram.hpp>

#include "formats/io/json.hpp"
#include "libsdpn/factors/rules/limid.hpp"
#include "libsdpn/model/strategy.hpp"

// A diagram's strategy and its explanation, in JSON and for people.
namespace sdpn {

/// The states that the parents have in a row of a table over them.
std::vector<std::string> states_in_row(const Diagram& diagram, const std::vector<VariableId>& parents,
                                       std::size_t row);

/// One decision's rule, over only the nodes that make a difference to it.
solving::RuleTable shortest_rule(const Diagram& diagram, const RuleSpan& span, const Witness& strategy);

/// `strategy`: for each decision, a list of `{"given": {parent: state}, "choose": state}`.
Json::Members witness_members(const Diagram& diagram, const Witness& strategy, const Budget& budget);

/// A table for each decision, without the parents that make no difference to it, and without the rows that
/// chance rules out. A long one is cut short.
std::string strategy_tables(const Diagram& diagram, const Witness& strategy);

/// `utilities` and `decisions`.
Json::Members explanation_members(const Diagram& diagram, const Witness& strategy,
                                  const DiagramExplanation& explanation, const Budget& budget);

/// The utilities, and for each decision the rows that can occur.
std::string explanation_tables(const Diagram& diagram, const Witness& strategy,
                               const DiagramExplanation& explanation);

}  // namespace sdpn
