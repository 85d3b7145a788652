#pragma once

#include <sdpn/diagram.hpp>

// The part of a net's diagram that a strategy speaks of.
namespace sdpn {

/// Only the decisions of net_to_diagram(), which take no work to make.
Diagram decisions_of(const Net& net);

}  // namespace sdpn
