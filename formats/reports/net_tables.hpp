#pragma once

#include <string>
#include <vector>

#include <sdpn/solve.hpp>

#include "formats/io/json.hpp"

// Tables about a net for people and scripts: positional policies, and the stages of the paper's rewriting.
namespace sdpn {

/// One line a rule, in columns: marking, places seen, transitions deactivated.
std::string policy_as_table(const Net& net, const std::vector<PolicyRule>& rules);
Json policy_as_json(const Net& net, const std::vector<PolicyRule>& rules);

/// One line for each R[k] of the paper's rewriting, and one for [R]. The net must be SAFC.
std::string describe_rewriting(const Net& net, const Budget& budget);

}  // namespace sdpn
