#pragma once

#include <span>

#include <sdpn/analysis.hpp>
#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

namespace sdpn {

/// A transition with infinitely many servers has its rate once for each time that it could fire at once. The
/// model has one server, so this throws InputError unless that provably changes no value.
void require_idle_servers(const Net& net, std::span<const TransitionId> infinite_servers, PolicyKind kind,
                          const Budget& budget);

}  // namespace sdpn
