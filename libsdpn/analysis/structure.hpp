#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"

// The properties of a net that its graph alone decides.
namespace sdpn {

/// Why a net misses a property.
struct Fault {
  std::string subject;  ///< the id of a node involved
  std::string reason;
};

/// Per place, ascending.
Rows<TransitionId> producers_of(const Net& net);
Rows<TransitionId> consumers_of(const Net& net);

/// The sets of transitions with equal input arcs, in any net.
Rows<TransitionId> cells_by_inputs(const Net& net);

std::optional<Fault> ordinary_fault(const Net& net);

/// For an ordinary net: two transitions that share some but not all of their input places.
std::optional<Fault> free_choice_fault(const Net& net);

struct CausalOrder {
  std::vector<TransitionId> transitions;  ///< each after the producers of its input places
  std::optional<Fault> cycle;
};

CausalOrder causal_order(const Net& net);

/// Each node's strongly connected component of the net's graph.
struct NetComponents {
  std::vector<std::uint32_t> of_place;
  std::vector<std::uint32_t> of_transition;
};

NetComponents strong_components_of(const Net& net);

/// For an acyclic net: a backward conflict, a marked place with a producer, or a self-conflict.
std::optional<Fault> occurrence_fault(const Net& net, std::span<const TransitionId> causal_order);

/// "t1, t2, t5", in quotes.
std::string describe_run(const Net& net, std::span<const TransitionId> run);

}  // namespace sdpn
