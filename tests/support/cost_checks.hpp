#pragma once

#include <cstdint>

#include <sdpn/net.hpp>

#include "tests/support/differential.hpp"

// Checks of costs and --must-finish against every interleaving of every policy.
namespace sdpn::test {

/// It has costs, or its runs must finish, or both. Every seventh one is numerically hard.
Net random_costly_net(std::uint64_t seed);

enum class CostAnswer : std::uint8_t { optimum, no_policy, endless_cost };

/// Every engine, reduction and report agrees with the definitions. Returns what those say of the net, and
/// throws std::logic_error at the first disagreement.
CostAnswer check_costs(Net net, WithZ3 z3);

/// The two engines find the same best positional policy, and the written process has its value.
void check_positional_costs(const Net& net);

}  // namespace sdpn::test
