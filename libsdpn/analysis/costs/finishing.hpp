#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/analysis/costs/steps.hpp"
#include "libsdpn/analysis/finish.hpp"

// Whether runs finish, and under which policies.
namespace sdpn {

/// Is told the number of steps so far, and may throw.
using StepWatch = std::function<void(std::size_t)>;

/// States that stand for markings.
struct StateSpace {
  const Net& net;
  const Finish& finish;
  const Steps& steps;
  std::function<Marking(std::uint32_t)> marking;
};

/// Of a MarkingGraph or a DecisionProcess.
template <class States>
StateSpace space_of(const Net& net, const Finish& finish, const States& states) {
  return {net, finish, states.all_steps(), [&states](std::uint32_t state) { return states.marking(state); }};
}

/// The markings of one firing order, which under every constant policy has the probability of finishing of
/// all interleavings, and where that is 1 their expected costs. Throws InputError for an unbounded net.
MarkingGraph markings_in_one_order(const Net& net, const Finish& finish, const Budget& budget,
                                   const StepWatch& watch = {});

std::vector<bool> final_states(const StateSpace& space);

/// Per state, whether a run comes by under some positional policy that lets every run finish. Throws
/// NotAllowed, showing a run that gets stuck, if there is no such policy.
std::vector<bool> states_of_finishing_runs(const StateSpace& space, bool controls_are_open);

/// A constant policy under which every run finishes; the one that deactivates nothing, if that will do.
/// Throws NotAllowed, showing a run that gets stuck, if there is none.
Witness finishing_policy(const StateSpace& space, const Budget& budget);

/// The same for a net's own markings.
Witness finishing_policy(const Net& net, const Budget& budget, const StepWatch& watch = {});

/// For when every policy has been tried: `first` is what was wrong with the one that deactivates nothing.
NotAllowed no_policy_error(const NotAllowed& first);

}  // namespace sdpn
