#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/analysis/reachability.hpp"

// A bounded net as the Markov decision process that PRISM and Storm read.
namespace sdpn {

/// An explicit Markov decision process, whose best expected total reward is asked for. State 0 is the initial
/// one.
struct Mdp {
  struct Action {
    std::vector<TransitionId> deactivated;
    Rational reward;
    std::vector<std::pair<std::uint32_t, Rational>> successors;  ///< ascending, with their probabilities
    bool stops = false;                                          ///< the extra action of a shifted process
  };
  struct State {
    Marking marking;
    std::vector<PlaceId> seen;  ///< the rewarded places of earlier markings
    std::vector<Action> actions;
    /// A transition that was drawn, and fires unless the policy deactivates it; else kNone.
    TransitionId offered = kNone;
  };

  std::vector<State> states;
  /// The process is worth this much more than the net's best positional policy.
  Rational shift;
};

/// The paper's process of a bounded net, with one action per set of the enabled controllable transitions
/// where those are few, and else an equivalent of linear size. A step is paid V(Q') - V(Q), and the first
/// step V(Q'). An action also pays its expected cost. If runs must finish, no action makes that impossible,
/// and the first step pays a deposit that finishing returns.
///
/// With `shifted`, no reward is negative: nothing is paid on the way, and wherever the policy can make sure
/// that no further rewarded place is seen, it may stop and collect V - V_min. Costs are then paid by what
/// they take from the most that a policy could still spend, and InputError is thrown if that has no bound.
Mdp net_to_mdp(const Net& net, bool shifted, const Budget& budget);

/// The transitions to deactivate, given a marking and the rewarded places that are marked now or were before.
using ChoiceOfAction = std::function<std::vector<TransitionId>(const Marking&, std::span<const PlaceId>)>;

/// The Markov chain that a policy makes of that process: the states that it reaches, each with its one
/// action.
Mdp net_to_chain(const Net& net, ChoiceOfAction policy, const Budget& budget);

}  // namespace sdpn
