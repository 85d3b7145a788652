#pragma once

#include <functional>
#include <string_view>
#include <vector>

#include <sdpn/net.hpp>

// Goals: Boolean formulas over what was seen in a run.
namespace sdpn {

using PlaceOfName = std::function<PlaceId(std::string_view)>;

/// The rewards that pay 1 when the places seen satisfy a formula such as `(p5 | p6) & !p7`, by inclusion and
/// exclusion. A name with spaces or operators goes in quotes.
std::vector<Reward> rewards_of_goal(std::string_view goal, const PlaceOfName& place_of);

}  // namespace sdpn
