#pragma once

#include <vector>

#include "libsdpn/factors/clauses/weighted_clauses.hpp"
#include "libsdpn/factors/tables/plan.hpp"
#include "libsdpn/solve/kit/search/goals.hpp"

// Exact maximisation of a sum: by elimination where the width allows, else by a search on weighted clauses.
// A search that runs out of budget returns what it has; the other stages throw.
namespace sdpn::solving {

/// The tables' scopes must be ascending.
Maximum maximise(const std::vector<ExactTable>& tables, Sizes sizes, const Goals& goals,
                 const Resources& resources);

Maximum maximise(const WeightedClauses& formula, const Goals& goals, const Resources& resources);

/// Whether maximise() can eliminate all variables of the formula at a modest cost.
bool is_narrow(const WeightedClauses& formula, const Budget& budget);

}  // namespace sdpn::solving
