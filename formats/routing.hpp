#pragma once

#include <optional>
#include <vector>

#include <sdpn/formats.hpp>

// Which reductions a conversion takes.
namespace sdpn {

/// The problems that an instance passes through on its way into a format, from its own on.
///
/// SMT-LIB holds a formula as it is, and anything else as a net's encoding. A SAT or SMT solver asks whether
/// all clauses can hold, so a formula with another threshold reaches SMT-LIB through a net.
std::vector<Problem> route_to_format(const Instance& source, Format format,
                                     std::optional<Problem> via = std::nullopt);

}  // namespace sdpn
