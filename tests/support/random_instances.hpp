#pragma once

#include <vector>

#include <sdpn/instance.hpp>

#include "libsdpn/support/random.hpp"

// Tiny instances that are rich in edge cases: ties, zeros, negative rewards, dead transitions and odd names.
namespace sdpn::test {

/// Ordinary and acyclic, but not always safe.
Net random_acyclic_net(Random& random, bool free_choice);
Net random_safc_net(Random& random);
/// Cyclic and with several tokens, which no transition adds to.
Net random_bounded_net(Random& random);
/// Bounded, except perhaps on places that nothing consumes, and with at most about a hundred markings. It has
/// loops, concurrency and traps, and some have several tokens on a place, weighted arcs or confusion.
Net random_looping_net(Random& random);
/// Some rates become tiny or huge, and some rewards and rates move by far less than a double can tell.
void make_numerically_hard(Net& net, Random& random);
/// The nets side by side.
Net disjoint_union(const std::vector<Net>& nets);
BayesNet random_network(Random& random);
Cnf random_formula(Random& random);

/// By a search of all markings.
bool is_safe_by_search(const Net& net);

}  // namespace sdpn::test
