#pragma once

#include <sdpn/analysis.hpp>
#include <sdpn/budget.hpp>

#include "libsdpn/analysis/costs/steps.hpp"

// Loops that would make a value infinite.
namespace sdpn {

/// Throws InputError, showing the loop, if a policy of that kind can set the open switches so that a run pays
/// a cost for ever.
void refuse_endless_costs(const Net& net, const Steps& steps, Switches switches, PolicyKind kind,
                          const Budget& budget);

/// For the steps of a positional policy that has closed a loop in which it earns more than it pays.
InputError endless_gain_error(const Net& net, const Steps& chosen);

}  // namespace sdpn
