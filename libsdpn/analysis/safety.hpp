#pragma once

#include <optional>
#include <span>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/exclusion.hpp"
#include "libsdpn/analysis/structure.hpp"

// Whether an ordinary net can put two tokens on one place. A fault names such a run.
namespace sdpn {

/// The places of a free-choice net whose safety its structure does not prove from that of earlier places.
std::vector<PlaceId> doubtful_places(const Cells& cells, const ExclusiveGroups& groups, const Budget& budget);

/// For an acyclic net in which only the doubtful places can be the first to hold two tokens. Never
/// enumerates interleavings.
std::optional<Fault> acyclic_safety_fault(const Net& net, std::span<const TransitionId> causal_order,
                                          std::span<const PlaceId> doubtful, const Budget& budget);

struct ExploredSafety {
  bool decided = true;
  std::optional<Fault> fault;
};

/// For any net, by a bounded search of its markings.
ExploredSafety explore_safety(const Net& net, const Budget& budget);

}  // namespace sdpn
