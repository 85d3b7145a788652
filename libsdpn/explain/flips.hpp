#pragma once

#include <vector>

#include <sdpn/explain.hpp>

// The values of the policies that differ from a given one in a single control.
namespace sdpn {

/// In the order of a Witness.
std::vector<Flip> flips_of(const Net& net, const Witness& policy, const SolveOptions& options,
                           const Budget& budget);

}  // namespace sdpn
