#pragma once

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/analysis/costs/finishing.hpp"
#include "libsdpn/analysis/decisions/graph_of_net.hpp"
#include "libsdpn/analysis/decisions/relaxation.hpp"

// The decision graph of a net that has costs, or whose runs must finish.
namespace sdpn {

struct CostGraph {
  /// Contracted. Where runs must finish, it forbids exactly the policies under which some do not.
  DecisionGraph graph;
  Magnitude magnitude;
  /// One of the policies that are allowed.
  Witness allowed;
};

/// Throws NotAllowed if no policy is allowed, and InputError if one that is could pay a cost for ever.
CostGraph graph_with_costs(const Net& net, Purpose purpose, const Budget& budget);

/// For a reduction, and for any net. The graph forbids nothing: a policy that is not allowed is worth less
/// than each that is, and than the threshold. Throws as graph_with_costs() does, and beyond the size limit.
DecisionGraph graph_with_penalty(const Net& net, Purpose purpose, const Budget& budget);

/// For a reduction's search of a net's markings.
StepWatch size_limit_of(const Budget& budget);

/// Whether a link with a gain lies in an end component. Then some policy may have no value at a node that it
/// does not reach.
bool has_gain_in_trap(const DecisionGraph& graph);

}  // namespace sdpn
