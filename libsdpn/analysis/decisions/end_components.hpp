#pragma once

#include <cstdint>
#include <vector>

#include "libsdpn/support/lists.hpp"

// Where a policy can keep a run for ever.
namespace sdpn {

/// A move, as far as it matters to that.
struct Arrow {
  std::uint32_t to;  ///< kNone if it leaves the nodes in question
  bool optional;
};

/// Per node, the smallest member of its maximal end component, or kNone.
///
/// An end component is a strongly connected set of nodes that only optional arrows leave. So a node with only
/// optional arrows is in one. Where no arrow is optional, these are the bottom components of a Markov chain.
std::vector<std::uint32_t> end_components(const Rows<Arrow>& arrows);

/// Per node, whether no choice of optional arrows makes a run from there leave with probability 1.
std::vector<bool> doomed_nodes(const Rows<Arrow>& arrows);

}  // namespace sdpn
