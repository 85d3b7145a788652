#pragma once

#include <optional>

#include <sdpn/net.hpp>
#include <sdpn/rational.hpp>

#include "libsdpn/analysis/safc.hpp"

// A SAFC net's costs, and that its runs must finish, said with rewards alone.
namespace sdpn {

struct RewardsOnly {
  /// Plain and SAFC, with the same transitions. A policy that is allowed has the same value in it.
  Net net;
  /// Holds the value of each policy that is allowed.
  Interval range;
  /// If runs must finish: a policy is allowed exactly if it is worth more. It is not above the threshold.
  std::optional<Rational> most_if_forbidden;
};

/// Nothing if runs must finish, and may do so in several markings.
std::optional<RewardsOnly> as_rewards(const Safc& safc);

}  // namespace sdpn
