#pragma once

#include <cstdint>

#include "libsdpn/analysis/decisions/relaxation.hpp"

// From the nodes' own choices to one constant policy, and to a control to branch on.
namespace sdpn::solving {

struct Advice {
  Settings suggestion;  ///< what most of the weight wants; complete
  /// The open control on which the nodes that are reached disagree most, else any that they have, else kNone.
  std::uint32_t branch = kNone;
};

/// From the relaxation's latest computation, which was for these settings.
Advice advise(const Relaxation& relaxation, const Settings& settings);

}  // namespace sdpn::solving
