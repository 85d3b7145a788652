#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"

// A decision graph as a safe, acyclic free-choice net.
namespace sdpn {

struct Unrolled {
  /// What became of a control of the source. Both are positions in a witness of `net`.
  struct Image {
    std::uint32_t on = kNone;   ///< active when the control is; kNone if the control changes nothing
    std::uint32_t off = kNone;  ///< active when it is not; kNone unless the control is tied
  };

  Net net;
  std::vector<Image> images;  ///< per position in a witness of the source
};

/// The graph must have no sums. With exactly one of each tied pair active, the two nets have the same value.
/// With both, the value is the mean of those two. With neither, it is at most what either gives.
Unrolled unroll(const Net& source, const DecisionGraph& graph, const Budget& budget);

}  // namespace sdpn
