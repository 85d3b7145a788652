#pragma once

#include "libsdpn/factors/clauses/weighted_clauses.hpp"
#include "libsdpn/solve/kit/search/goals.hpp"

// The searches for the best assignment of weighted clauses.
namespace sdpn::solving {

/// A good assignment by a seeded WalkSAT. It returns early when the budget runs out.
Assignment walksat(const WeightedClauses& formula, const Budget& budget);

/// Branch and bound. It returns early when the budget runs out, or after visiting so many literals.
Maximum search_clauses(const WeightedClauses& formula, const Goals& goals, double most_work,
                       const Budget& budget);

}  // namespace sdpn::solving
