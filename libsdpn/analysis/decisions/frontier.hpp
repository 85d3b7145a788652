#pragma once

#include <optional>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"
#include "libsdpn/analysis/safc.hpp"

// The decision graph of a SAFC net, made by firing its cells in a causal order. A node stands for an enabled
// cell together with the frontier: the marked places that still matter. It has a move per transition of the
// cell.
namespace sdpn {

/// Independent parts of the net are walked separately, and so are the reward terms of a part where that
/// gives the smaller graph. The size is exponential only in the frontier's width.
DecisionGraph frontier_graph(const Safc& safc, const Budget& budget);

/// Nothing if that takes more than so many steps. A step is one frontier at one cell.
std::optional<DecisionGraph> frontier_graph_within(const Safc& safc, double steps, const Budget& budget);

}  // namespace sdpn
