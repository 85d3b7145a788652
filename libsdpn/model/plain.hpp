#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <sdpn/error.hpp>
#include <sdpn/net.hpp>

// A net is plain if it asks the paper's question: it has no costs, and every policy is allowed.
namespace sdpn {

inline bool is_plain(const Net& net) { return !net.has_costs() && !net.must_finish(); }

/// For what knows only rewards, and would otherwise answer another question.
inline void require_plain(const Net& net, std::string_view what) {
  if (!is_plain(net)) throw InputError(std::string(what) + " takes neither costs nor --must-finish");
}

/// Without its costs, and with every policy allowed.
Net plain_part(Net net);

/// A recorder: a place that nothing consumes.
struct Sink {
  std::string id;  ///< it gets a number if the net has a node of that name
  std::vector<TransitionId> producers;
};

/// The new places come after the others, in the order given.
Net plain_part_with_sinks(const Net& net, const std::vector<Sink>& sinks);

}  // namespace sdpn
