#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include <sdpn/net.hpp>

#include "formats/questions/lists.hpp"

// Goals: Boolean formulas over what was seen in a run.
namespace sdpn {

using PlaceOfName = std::function<PlaceId(std::string_view)>;

/// The rewards that pay 1 when the places seen satisfy a formula such as `(p5 | p6) & !p7`, by inclusion and
/// exclusion. A name with operators goes in quotes, which it keeps for the lookup, unless it is the whole
/// goal.
std::vector<Reward> rewards_of_goal(std::string_view goal, const Vocabulary& names,
                                    const PlaceOfName& place_of, const WarningHandler& warn);

}  // namespace sdpn
