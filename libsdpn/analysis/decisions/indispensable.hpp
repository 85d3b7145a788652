#pragma once

#include <cstdint>
#include <span>
#include <unordered_set>
#include <vector>

#include "libsdpn/analysis/safc.hpp"

// What every run has that pays one reward term. The term's places must be unmarked, and have producers.
namespace sdpn {

/// The term's places, and the inputs of each cell that alone produces such a place. In an occurrence net
/// these are all its causes.
std::vector<PlaceId> indispensable_places(const Cells& cells, const Reward& term);

/// The exclusive group that has all producers of the place; kNone if there are several, or the place is
/// marked.
std::uint32_t sole_group(const Safc& safc, PlaceId place);

/// Groups that mark a place of which they are the sole group. `causes` are the term's, from
/// causes_in_order(). In a net that was made from a network these are all the variables.
std::unordered_set<std::uint32_t> indispensable_groups(const Safc& safc, const Reward& term,
                                                       std::span<const CellId> causes);

}  // namespace sdpn
