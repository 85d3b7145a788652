#pragma once

#include <optional>
#include <span>

#include <sdpn/budget.hpp>

#include "libsdpn/factors/clauses/weighted_clauses.hpp"
#include "libsdpn/reduce/kit/gates.hpp"
#include "libsdpn/reduce/sums/value_graph.hpp"

// Three circuits for "the value is greater than the threshold". `active` has a literal for each transition.
namespace sdpn {

/// Counts the weight of the violated clauses.
Literal exceeds_by_counting(Gates& gates, const solving::WeightedClauses& clauses, const Rational& threshold);

/// Needs no arithmetic. Nothing, and no new gate, if the graph has the wrong shape or too much to compare.
std::optional<Literal> exceeds_by_comparisons(Gates& gates, std::span<const Literal> active,
                                              const ValueGraph& values, const Rational& threshold,
                                              const Budget& budget);

/// Computes the value in binary, for any graph without loops.
Literal exceeds_by_arithmetic(Gates& gates, std::span<const Literal> active, const DecisionGraph& graph,
                              const Rational& threshold);

}  // namespace sdpn
