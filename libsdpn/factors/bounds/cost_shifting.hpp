#pragma once

#include <cstdint>

#include "libsdpn/factors/bounds/join_graph.hpp"

// Rewrites a model's factors, but not their product, so that mini-buckets bound it more tightly.
namespace sdpn::solving {

/// The new factors are the graph's clusters. A sweep visits each of their entries about ten times.
LogModel shift_costs(LogModel model, const JoinGraph& graph, std::uint32_t sweeps, const Budget& budget);

}  // namespace sdpn::solving
