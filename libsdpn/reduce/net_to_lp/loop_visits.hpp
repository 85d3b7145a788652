#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"

// How often a run can come back to a node of a loop.
namespace sdpn::lp {

/// Per node of the loop, a bound on the expected number of visits by one run, under every allowed policy that
/// does not trap the run at that node. It is 0 for a node that is not `wanted`. Both `wanted` and `trap_of`,
/// which is traps_of(), are per node of the graph.
std::vector<Rational> most_visits(const DecisionGraph& graph, DecisionGraph::Loop loop,
                                  const std::vector<bool>& wanted, const std::vector<std::uint32_t>& trap_of,
                                  const Budget& budget);

}  // namespace sdpn::lp
