#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"

// How often a run can come back to a node of a loop.
namespace sdpn::lp {

/// Per node of the loop, a bound on the expected number of visits by one run, under every allowed policy that
/// does not trap the run at that node. `trap_of` is traps_of().
std::vector<Rational> most_visits(const DecisionGraph& graph, DecisionGraph::Loop loop,
                                  const std::vector<std::uint32_t>& trap_of, const Budget& budget);

}  // namespace sdpn::lp
