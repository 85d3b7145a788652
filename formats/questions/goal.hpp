#pragma once

#include <string_view>
#include <vector>

#include <sdpn/net.hpp>

namespace sdpn {

/// The rewards that pay 1 when the places seen satisfy a formula such as `(p5 | p6) & !p7`, by inclusion and
/// exclusion. A name with spaces or operators goes in quotes.
std::vector<Reward> rewards_of_goal(const Net& net, std::string_view goal);

}  // namespace sdpn
