#pragma once

#include "libsdpn/analysis/decisions/graph.hpp"
#include "libsdpn/reduce/net_to_lp/program_builder.hpp"

// A decision graph's value, as the gains of the flows through it.
namespace sdpn::lp {

void add_flows(const DecisionGraph& graph, ProgramBuilder& program, const Budget& budget);

}  // namespace sdpn::lp
