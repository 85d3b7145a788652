#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"

// How much flow can arrive where in a decision graph.
namespace sdpn::lp {

/// Per node, a positive bound on the expected number of runs that ever visit it, under every allowed policy.
/// There is a run for each root, and for each link of a sum. `trap_of` is traps_of().
std::vector<double> most_arrivals(const DecisionGraph& graph, const std::vector<std::uint32_t>& trap_of,
                                  const Budget& budget);

}  // namespace sdpn::lp
