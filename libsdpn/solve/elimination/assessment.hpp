#pragma once

#include <optional>
#include <vector>

#include "libsdpn/solve/elimination/parts.hpp"
#include "libsdpn/solve/elimination/product_bound.hpp"
#include "libsdpn/solve/portfolio/goals.hpp"
#include "libsdpn/solve/solver.hpp"

// What one look at a part tells, with some of its decisions fixed.
namespace sdpn::solving {

struct Assessment {
  /// Encloses an upper bound on the value of every completion.
  Interval bound;
  /// A promising completion.
  Assignment suggestion;
  /// The suggestion's value lies in `bound` too.
  bool attained = false;
  /// Decisions of an attaining suggestion that rounding errors could have misled.
  std::vector<Var> doubtful;
  /// An open decision to branch on; kNone if the bound is attained, or the goals ended the work.
  Var branch = kNone;
};

/// The reach applies to a part that is a single product. Nothing if that is beyond it.
Resumable<std::optional<Assessment>> assess(const Part& part, const Assignment& fixed, Precision precision,
                                            Reach reach, const Goals& goals, Allowance& allowance);

/// The value of a complete assignment.
Resumable<Interval> evaluate(const Part& part, const Assignment& assignment, Precision precision,
                             Allowance& allowance);

/// Bounds that hold for every assignment, and cost nothing.
Interval range_of(const Part& part);

/// Whether evaluate() would keep a user waiting for the exact value.
bool is_slow_exactly(const Part& part, const Assignment& assignment, const Budget& budget);

/// Replaces each product that is cheap to list by its table, if the part has other terms to weigh it against.
Resumable<> tabulate_small_products(Part& part, Allowance& allowance);

}  // namespace sdpn::solving
