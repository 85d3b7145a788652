#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <sdpn/instance.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"

// What a net pays, and what a constant policy leaves of it.
namespace sdpn {

/// The paper's V_min and V_max: the sums of the negative and of the positive rewards.
inline Interval reward_range(const Net& net) {
  Interval range;
  for (const Reward& reward : net.rewards())
    (reward.value.sign() < 0 ? range.lower : range.upper) += reward.value;
  return range;
}

/// V_max - V_min. No sum of rewards exceeds it in magnitude.
inline Rational reward_span(const Net& net) {
  const Interval range = reward_range(net);
  return range.upper - range.lower;
}

/// Per place, whether some reward names it.
inline std::vector<bool> rewarded_places(const Net& net) {
  std::vector<bool> rewarded(net.place_count());
  for (const Reward& reward : net.rewards()) {
    for (const PlaceId place : reward.places) rewarded[place] = true;
  }
  return rewarded;
}

/// The paper's V: what a run is paid that has seen exactly these places, given in ascending order.
inline Rational payoff(const Net& net, std::span<const PlaceId> seen) {
  Rational total;
  for (const Reward& reward : net.rewards()) {
    if (std::ranges::includes(seen, reward.places)) total += reward.value;
  }
  return total;
}

/// The constant policy that deactivates the controllable ones among the flagged transitions.
inline Witness policy_without(const Net& net, const std::vector<bool>& off) {
  Witness policy;
  for (const TransitionId transition : net.controllable_transitions())
    policy.push_back(off[transition] ? 1 : 0);
  return policy;
}

/// Per transition, whether it has a positive rate and the constant policy leaves it on.
inline std::vector<bool> active_transitions(const Net& net, const Witness& deactivated) {
  std::vector<bool> active(net.transition_count());
  std::size_t position = 0;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    const bool off = net.is_controllable(transition) && deactivated[position++] != 0;
    active[transition] = !off && !net.rate(transition).is_zero();
  }
  return active;
}

/// The net with no choice left: its deactivated transitions have the rate 0.
inline Net under_policy(Net net, const Witness& deactivated) {
  const std::vector<TransitionId> controls = net.controllable_transitions();
  for (std::size_t position = 0; position < controls.size(); ++position) {
    if (deactivated[position] != 0) net.set_rate(controls[position], 0);
    net.set_controllable(controls[position], false);
  }
  return net;
}

}  // namespace sdpn
