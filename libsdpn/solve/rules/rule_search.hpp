#pragma once

#include <functional>

#include "libsdpn/factors/rules/limid.hpp"
#include "libsdpn/solve/portfolio/portfolio.hpp"

// The searches for decisions that see something: diagrams, and nets whose controlled cells are rows of
// tables.
namespace sdpn::solving {

/// It is called once by each search that gets to work, possibly on another thread.
using RuleLowering = std::function<LoweredLimid(const Budget&)>;

/// Adds a search with the tightest bounds that elimination gives. If there is something to choose, it adds
/// searches with cheaper bounds too, which start later.
void add_rule_searches(Portfolio& portfolio, const RuleLowering& lowering, bool has_choices,
                       Precision precision, const SolveOptions& options, const Tuning& tuning);

}  // namespace sdpn::solving
