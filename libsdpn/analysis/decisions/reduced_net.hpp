#pragma once

#include <vector>

#include <sdpn/net.hpp>

// A net without the steps that make no difference to some of its rewards.
namespace sdpn {

struct ReducedNet {
  /// Its ids mean nothing. Its rewards keep their order.
  Net net;
  /// Per transition, the controllable one of the given net that it stands for; kNone for the others.
  std::vector<TransitionId> controls;
  /// What making it took, in about microseconds, but counted from sizes and not from the clock.
  double work = 0;
};

/// It is worth as much as the net is with these rewards, under every constant policy. They must be on
/// different sets of places, and none may be 0.
ReducedNet reduced_net(const Net& net, std::vector<Reward> rewards);

}  // namespace sdpn
