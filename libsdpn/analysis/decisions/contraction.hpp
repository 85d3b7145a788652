#pragma once

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"

// Takes the nodes out of a decision graph that a policy has no say in, where that does not enlarge it.
namespace sdpn {

/// The value stays the same under every constant policy. The given graph may be in any order, and its nodes
/// may link to themselves.
DecisionGraph contract(DecisionGraph graph, const Budget& budget);

}  // namespace sdpn
