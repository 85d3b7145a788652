#pragma once

#include <cstddef>
#include <optional>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

// How hard an instance is, judged without solving it. Neither answer depends on the machine.
namespace sdpn {

/// Whether the reference engine evaluates one witness at once.
bool suits_reference(const Instance& instance, const Budget& budget);

/// An upper bound on the treewidth of a formula's primal graph, a network's moral graph, or the network that
/// a SAFC net is lowered to. Empty for other instances, and where it is beyond about 60.
std::optional<std::size_t> estimate_width(const Instance& instance, const Budget& budget);

}  // namespace sdpn
