#pragma once

#include <cstdint>
#include <vector>

#include "libsdpn/analysis/decisions/graph.hpp"
#include "libsdpn/reduce/net_to_lp/program_builder.hpp"

// The rows that say where a policy traps runs, and that it must not. They hold no rates, so even a very rare
// run is beyond a solver's tolerances.
namespace sdpn::lp {

/// Both are per node, between 0 and 1, and have no entries where they do not apply.
struct Permits {
  /// Positive only if the node is worth its idle link. It can be 1 wherever a run is trapped.
  std::vector<Sum> to_stop;
  /// It is 0 in a trap that would gain from a flow that goes round by itself. It can be 1 at each other node
  /// that a run visits.
  std::vector<Sum> to_move;
};

/// Where idling is forbidden, the rows also rule out the policies that idle. `trap_of` is traps_of().
Permits add_trap_rows(const DecisionGraph& graph, const std::vector<std::uint32_t>& trap_of,
                      ProgramBuilder& program);

}  // namespace sdpn::lp
