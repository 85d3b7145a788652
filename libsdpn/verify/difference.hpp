#pragma once

#include <optional>
#include <string>

#include <sdpn/instance.hpp>

// Term-by-term comparison of two instances of one problem. Nodes are matched by name, so their order, the
// labels and the drawing do not count.
namespace sdpn {

/// Whether they have the same names for their places and transitions, variables, or constants.
bool have_same_nodes(const Instance& expected, const Instance& found);

/// For instances with the same nodes: the first thing that differs, but for the threshold.
std::optional<std::string> first_difference(const Instance& expected, const Instance& found);

std::optional<std::string> threshold_difference(const Instance& expected, const Instance& found);
std::optional<std::string> threshold_difference(const std::optional<Rational>& wanted,
                                                const std::optional<Rational>& given);

}  // namespace sdpn
