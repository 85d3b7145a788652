#pragma once

#include <optional>
#include <string>

#include <sdpn/diagram.hpp>

// Term-by-term comparison of two diagrams. Nodes and states are matched by name, so no order counts.
namespace sdpn {

/// The first node that one of them lacks.
std::optional<std::string> node_difference(const Diagram& expected, const Diagram& found);

/// For diagrams with the same nodes: the first thing that differs, but for the threshold.
std::optional<std::string> first_difference(const Diagram& expected, const Diagram& found);

/// Why a node that both have differs in its kind, its states or its parents.
std::optional<std::string> shape_difference(const Diagram& expected, VariableId id, const Diagram& found);

}  // namespace sdpn
