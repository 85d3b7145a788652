#pragma once

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

// The model has no capacities, so a net that declares some is taken only where they make no difference.
namespace sdpn {

/// Throws InputError about a place unless no reachable marking exceeds a capacity. That depends on the
/// initial marking and on which rates are 0, so a question that changes those needs it again.
void require_idle_capacities(const Net& net, const Budget& budget);

}  // namespace sdpn
