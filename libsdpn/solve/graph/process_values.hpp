#pragma once

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/decision_process.hpp"

// The graph engine on a net's whole decision process, where every interleaving is a state.
namespace sdpn {

ProcessPolicy solve_process_as_graph(const DecisionProcess& process, Control control, const Budget& budget);

}  // namespace sdpn
