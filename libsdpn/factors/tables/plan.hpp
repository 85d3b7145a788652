#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "libsdpn/factors/tables/table.hpp"

// Finds an order in which to eliminate variables.
namespace sdpn::solving {

inline constexpr double kUnaffordable = std::numeric_limits<double>::infinity();

/// An elimination order, and what following it takes.
struct Plan {
  std::vector<Var> order;    ///< all variables, unless the cost is kUnaffordable
  std::size_t width = 0;     ///< the most variables of a new table
  double cost = 0;           ///< the entries of all buckets
  double peak_entries = 0;   ///< of the new tables that exist at one time, if each is freed after use
  double total_entries = 0;  ///< of all new tables
  std::vector<double> load;  ///< per variable, the entries of the buckets that it is in
};

struct PlanRequest {
  /// Per variable, whether it should come after the others. May be empty.
  std::vector<bool> late = {};
  /// A late variable may go first once every other bucket would have more entries than this.
  double patience = kUnaffordable;
  /// Planning gives up at this cost.
  double ceiling = 1e16;
  std::uint32_t most_attempts = 200;
};

/// The best of several greedy orders. It tries more of them the more there is to save, and is deterministic.
Plan plan_elimination(Sizes sizes, const Rows<Var>& scopes, const PlanRequest& request, const Budget& budget);

template <class Number>
Rows<Var> scopes_of(const std::vector<Table<Number>>& tables) {
  Rows<Var> scopes;
  for (const Table<Number>& table : tables) scopes.add_row(table.scope);
  return scopes;
}

}  // namespace sdpn::solving
