#pragma once

#include <optional>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/analysis/cells.hpp"
#include "libsdpn/factors/clauses/weighted_clauses.hpp"

// The value of a net without chance, as weighted clauses over its controls. True means deactivated.
namespace sdpn {

/// If `origin` is the formula that the net was made from: its clauses, as cnf_to_net() splits them. Else the
/// net must be safe, and there are clauses if its cells are single transitions that are enabled at the start,
/// and each reward depends on at most four controls.
std::optional<solving::WeightedClauses> policy_clauses(const Cells& cells, const Instance* origin,
                                                       const Budget& budget);

}  // namespace sdpn
