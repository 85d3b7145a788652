#pragma once

#include <span>
#include <vector>

#include "libsdpn/analysis/safc.hpp"

// An order of a SAFC net's cells that keeps its frontiers narrow.
namespace sdpn {

/// The cells that the terms depend on, each after its causes, in an order that keeps few places waiting. The
/// cells of an exclusive group stand together.
std::vector<CellId> causes_in_order(const Safc& safc, std::span<const Reward> terms);

}  // namespace sdpn
