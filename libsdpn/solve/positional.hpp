#pragma once

#include <span>

#include <sdpn/solve.hpp>

#include "libsdpn/analysis/finish.hpp"

// Policies that may look at the marking and the places seen.
namespace sdpn {

/// When the budget runs out, the policy that deactivates nothing comes back, with bounds and `limit` set.
/// A net that is not plain has no such bounds, and LimitError is thrown.
Solution best_positional_policy(const Net& net, const SolveOptions& options, const Budget& budget);

/// Under the rules of such a policy.
Rational finishing_probability(const Net& net, const Finish& finish, std::span<const PolicyRule> rules,
                               const Budget& budget);

}  // namespace sdpn
