#pragma once

#include <vector>

#include "libsdpn/analysis/decisions/decision_process.hpp"

// The reference engine's solver for a net's decision process.
namespace sdpn {

ProcessPolicy solve_process(const DecisionProcess& process, Control control, const Budget& budget);

}  // namespace sdpn
