#pragma once

#include <span>

#include <sdpn/net.hpp>

#include "libsdpn/reduce/kit/circuit.hpp"
#include "libsdpn/reduce/net_to_bayes/merge_tree.hpp"

// A net's rewards as one Boolean variable, by tables of two parents.
namespace sdpn {

/// Adds a variable that is 1 with probability psi(V). The net must have a reward, and `marked` a variable
/// for each place.
VariableId add_reward_mixture(Circuit& circuit, const Net& net, std::span<const VariableId> marked,
                              MergeTree& tree);

}  // namespace sdpn
