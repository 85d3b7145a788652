#pragma once

#include <string>

#include <sdpn/explain.hpp>

#include "formats/io/json.hpp"

// What an answer is made of, in JSON and for people.
namespace sdpn {

/// `controls`, `rewards`, `activities` and `expected_cost`, in the net's order.
Json::Members explanation_members(const Net& net, const Witness& policy, const NetExplanation& explanation);
/// A table for each of those lists, with what matters most at the top.
std::string explanation_tables(const Net& net, const Witness& policy, const NetExplanation& explanation);

/// `evidence_probability` and `posterior`, which are null unless exact and wanted, and a decimal for each.
Json::Members explanation_members(const NetworkExplanation& explanation, bool approximate);

/// `unsatisfied`: each clause's `number`, which counts from 1, and its `literals`.
Json::Members explanation_members(const Cnf& formula, const FormulaExplanation& explanation);
std::string explanation_table(const Cnf& formula, const FormulaExplanation& explanation);

}  // namespace sdpn
