#pragma once

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/analysis/costs/finishing.hpp"

// How likely a run is to finish.
namespace sdpn {

/// With all steps active.
Rational finishing_probability(const StateSpace& space, const Budget& budget);

/// Under a constant policy. Throws InputError if the net is unbounded under it.
Rational finishing_probability(const Net& net, const Finish& finish, const Witness& policy,
                               const Budget& budget, const StepWatch& watch = {});

}  // namespace sdpn
