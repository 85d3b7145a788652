#pragma once

#include <span>

#include <sdpn/budget.hpp>

#include "libsdpn/explain/firing_chain.hpp"

// Makes a chain smaller by no longer looking at some of its transitions.
namespace sdpn {

/// The watched transitions, which are ascending, fire as in the given chain, and no step names another.
FiringChain censored(FiringChain chain, std::span<const TransitionId> watched, const Budget& budget);

}  // namespace sdpn
