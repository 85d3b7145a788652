#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include <sdpn/net.hpp>

#include "libsdpn/analysis/decisions/end_components.hpp"
#include "libsdpn/analysis/reachability.hpp"

// A net's states and steps without their probabilities, which is all that decides whether a run can get
// stuck or go on for ever.
namespace sdpn {

/// Per state; state 0 is the initial one. A step's target is kNone if what follows is of no interest, and its
/// transition is kNone if none fires.
using Steps = Rows<MarkingGraph::Step>;

/// Per transition: 1 for deactivated, 0 for active, kNone for open.
using Switches = std::vector<std::uint32_t>;

/// With `controls_are_open`, those are; all other transitions are active.
Switches first_switches(const Net& net, bool controls_are_open);

/// Without the deactivated ones.
Steps steps_under(const Steps& steps, const Switches& switches);

/// The steps that fire a transition. The open ones are optional.
Rows<Arrow> arrows_of(const Steps& steps, const Switches& switches);

/// Per state, whether a run leads there from the initial one that avoids the flagged states, if there are
/// any.
std::vector<bool> reached_states(const Steps& steps, const std::vector<bool>& avoided = {});

struct Run {
  std::vector<TransitionId> transitions;
  std::uint32_t end;
};

/// There must be one.
Run shortest_run(const Steps& steps, std::uint32_t start, const std::function<bool(std::uint32_t)>& is_goal);

/// For a message: each transition by its label, or by its id if it is silent or has none.
std::string describe_activities(const Net& net, std::span<const TransitionId> transitions);
/// "after 'a', 'b', ", or nothing for the empty run.
std::string describe_lead(const Net& net, std::span<const TransitionId> run);

}  // namespace sdpn
