#pragma once

#include <functional>

#include <sdpn/diagram.hpp>

// For a target of a diagram that is checked in a way of its own, such as a file.
namespace sdpn {

/// Checks the diagram against its net, and lets `go_on` check the target against that net. If the target is a
/// net itself, it should be given, so that a counterexample is a strategy.
Verification verify_by_way_of_net(const Diagram& source, const Instance* target,
                                  const std::function<Verification(const Instance& net)>& go_on,
                                  const VerifyOptions& options, const Budget& budget);

}  // namespace sdpn
