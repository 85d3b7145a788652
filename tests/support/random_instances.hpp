#pragma once

#include <sdpn/instance.hpp>

#include "libsdpn/support/random.hpp"

// Tiny instances that are rich in edge cases: ties, zeros, negative rewards, dead transitions and odd names.
namespace sdpn::test {

/// Ordinary and acyclic, but not always safe.
Net random_acyclic_net(Random& random, bool free_choice);
Net random_safc_net(Random& random);
/// Cyclic and with several tokens, which no transition adds to.
Net random_bounded_net(Random& random);
BayesNet random_network(Random& random);
Cnf random_formula(Random& random);

/// By a search of all markings.
bool is_safe_by_search(const Net& net);

}  // namespace sdpn::test
