#pragma once

#include <sdpn/cnf.hpp>

#include "libsdpn/factors/clauses/weighted_clauses.hpp"
#include "libsdpn/solve/solver.hpp"

// The MaxSAT searches, applied to a formula that an engine was given.
namespace sdpn::solving {

/// Its value is the number of satisfied clauses.
WeightedClauses weighted(const Cnf& formula);

/// By local search; it returns early when the budget runs out.
Witness good_assignment(const Cnf& formula, const Budget& budget);

/// Branch and bound for a limited effort. Where several clauses must be missed, it mostly beats z3's MaxSAT.
void search_briefly(const Cnf& formula, Record& record, const Budget& budget);

}  // namespace sdpn::solving
