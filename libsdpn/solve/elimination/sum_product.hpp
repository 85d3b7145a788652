#pragma once

#include <vector>

#include "libsdpn/factors/tables/plan.hpp"
#include "libsdpn/factors/tables/product.hpp"
#include "libsdpn/solve/solver.hpp"

// Eliminates the variables of one Product in a given order: sums for chance, the best value for a decision.
namespace sdpn::solving {

struct Eliminated {
  /// Encloses the result, weight included. With the decisions last in the order that is the product's
  /// maximum; in any other order it is an upper bound on it.
  Interval value;
  /// Per local variable, values that lead to the result; empty if there are no decisions.
  Assignment choice;
  /// With the decisions last: those that rounding errors could have misled, and all chosen after them.
  std::vector<Var> doubtful;
};

Eliminated eliminate(const Product& product, const Plan& plan, Precision precision,
                     const Resources& resources);

/// The product as a table over the positions of its decisions, which must come last in the plan and have
/// all their values or one.
ExactTable tabulate(const Product& product, const Plan& plan, const Resources& resources);

/// Estimates for following the plan. Work is counted in floating-point operations.
double bytes_needed(const Product& product, const Plan& plan, Precision precision);
double work_needed(const Product& product, const Plan& plan, Precision precision);

}  // namespace sdpn::solving
