#pragma once

#include <cstdint>
#include <vector>

#include "libsdpn/factors/clauses/weighted_clauses.hpp"

// Recovers clauses from a polynomial.
namespace sdpn::solving {

/// The same function as the sum of the tables, whose variables are Boolean and ascending, as weighted
/// clauses.
///
/// There are many such forms, and their constant is the bound that a search starts from. Small tables are
/// therefore pooled into one polynomial, whose terms then become the clauses that cancel the most of its
/// lower terms. For a polynomial that is a sum of few clauses, this finds those clauses.
WeightedClauses to_clauses(std::uint32_t variable_count, const std::vector<ExactTable>& tables,
                           const Budget& budget);

}  // namespace sdpn::solving
