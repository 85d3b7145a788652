#pragma once

#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/cells.hpp"

// A proof of safety for places whose producers lie on different sides of an earlier choice.
namespace sdpn {

/// Of these places of an acyclic free-choice net, those for which it finds no proof that they get at most one
/// token, as long as the places before them do. Its time is linear in the net.
std::vector<PlaceId> without_exclusive_producers(const Cells& cells, std::vector<PlaceId> places,
                                                 const Budget& budget);

}  // namespace sdpn
