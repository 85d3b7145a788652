#pragma once

#include <sdpn/solve.hpp>

// Policies that may look at the marking and the places seen.
namespace sdpn {

/// When the budget runs out, the policy that deactivates nothing comes back, with bounds and `limit` set.
Solution best_positional_policy(const Net& net, const SolveOptions& options, const Budget& budget);

}  // namespace sdpn
