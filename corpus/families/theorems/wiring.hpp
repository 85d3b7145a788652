#pragma once

#include <cstdint>
#include <vector>

#include "libsdpn/support/random.hpp"

// Random regular hypergraphs, whose treewidth grows with their size, and their ranks as matrices over GF(2).
namespace sdpn::corpus {

/// Different nodes.
using Scope = std::vector<std::uint32_t>;

/// Scopes of `arity` nodes, with each node in `degree` of them. Where that leaves the last scope short, a few
/// nodes are in one more. There must be at least `arity` nodes.
std::vector<Scope> regular_scopes(std::uint32_t nodes, std::uint32_t degree, std::uint32_t arity,
                                  Random& random);

/// Of the matrix with one row a scope, and a 1 for each of its nodes.
std::uint32_t binary_rank(const std::vector<Scope>& scopes, std::uint32_t nodes);

}  // namespace sdpn::corpus
