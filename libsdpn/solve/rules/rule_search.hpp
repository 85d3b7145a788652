#pragma once

#include <functional>

#include "libsdpn/factors/rules/limid.hpp"
#include "libsdpn/solve/portfolio/portfolio.hpp"

// The searches for decisions that see something: diagrams, and nets whose controlled cells are rows of
// tables.
namespace sdpn::solving {

/// It is called once by each search that gets to work, possibly on another thread.
using RuleLowering = std::function<LoweredLimid(const Budget&)>;

/// Most diagrams are solved by the first search at once, so the others wait for some turns.
inline Allowance::Pause give_head_start(Allowance& allowance) {
  constexpr double kTurns = 2;
  return allowance.save_up(kTurns * allowance.resources().tuning.first_turn);
}

/// Adds a search with the tightest bounds that elimination gives. If there is something to choose, it adds
/// searches with cheaper bounds too, and one without any.
void add_rule_searches(Portfolio& portfolio, const RuleLowering& lowering, bool has_choices,
                       Precision precision, const SolveOptions& options, const Tuning& tuning);

}  // namespace sdpn::solving
