#pragma once

#include <optional>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"
#include "libsdpn/analysis/safc.hpp"

// A decision graph of a SAFC net from which chance has been summed out, as far as that pays.
namespace sdpn {

/// Nothing if it takes more moves, or more work in about nanoseconds, counted from sizes.
std::optional<DecisionGraph> summed_graph(const Safc& safc, double most_moves, double most_work,
                                          const Budget& budget);

}  // namespace sdpn
