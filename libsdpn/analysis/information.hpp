#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <sdpn/diagram.hpp>

#include "libsdpn/support/graph.hpp"

// What the decisions of a diagram remember, and which of their observations can be of use.
namespace sdpn {

/// The arcs of a diagram.
struct Skeleton {
  std::vector<std::vector<std::uint32_t>> parents;
  std::vector<NodeKind> kinds;
  std::vector<std::uint32_t> causal_order;
};

/// Removes each arc into a decision whose source is d-separated from the utilities below the decision, given
/// the decision and its other parents. Some optimal strategy ignores all of them (Lauritzen and Nilsson,
/// 2001).
void drop_useless_arcs(Skeleton& skeleton, const Budget& budget);

/// An arc that is missing: the decision comes after another one, and does not see it or something that it
/// saw.
std::optional<Edge> something_forgotten(const Diagram& diagram);

}  // namespace sdpn
