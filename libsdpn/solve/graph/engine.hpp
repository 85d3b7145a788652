#pragma once

#include "libsdpn/solve/portfolio/portfolio.hpp"
#include "libsdpn/solve/solver.hpp"

// The searches of a net's decision graphs, for an engine that has other searches too.
namespace sdpn::solving {

/// For a SAFC net. With a policy, they only evaluate it. They give up on a graph that would take gigabytes.
void add_graph_searches(Portfolio& portfolio, const Task& task, const Witness* policy, Precision precision);

}  // namespace sdpn::solving
