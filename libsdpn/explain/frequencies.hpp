#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <sdpn/explain.hpp>

#include "libsdpn/support/lists.hpp"

// How often a constant policy fires each of many sets of transitions.
namespace sdpn {

enum class Persistence : std::uint8_t {
  brief,      ///< gives up where one set needs more than some ten thousand markings
  unlimited,  ///< only the budget ends it
};

/// Nothing if it gave up. Throws InputError if tokens pile up where they matter.
std::optional<std::vector<Frequency>> frequencies_of(const Net& net, const Witness& policy,
                                                     const Rows<TransitionId>& sets, Persistence persistence,
                                                     const Budget& budget);

}  // namespace sdpn
