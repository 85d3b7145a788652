#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/reduce.hpp>

#include "libsdpn/analysis/decisions/cases.hpp"
#include "libsdpn/analysis/safc.hpp"

// Chooses the decision graph that the SMT and SAT encodings of a SAFC net spell out.
namespace sdpn {

/// What a net's policies stand for.
enum class Controls : std::uint8_t {
  switches,  ///< themselves: every set of active transitions has its value
  picks,  ///< the assignments of a network, which leave exactly one transition active in a cell of controls
};

struct ValueGraph {
  DecisionGraph graph;
  bool is_summed = false;
  /// If there are any: the cells of controls, and an encoding may give a policy the value 0 that leaves two
  /// of one cell active. No value is negative.
  std::vector<std::vector<TransitionId>> picks = {};
};

/// The frontier graph, unless the encoding is automatic and summing gives a better one.
ValueGraph value_graph(const Safc& safc, Encoding encoding, Controls controls, const Budget& budget);

inline bool is_pick(const ValueGraph& values, const DecisionGraph::Node& node) {
  return !values.picks.empty() && can_idle(node);
}

/// cases_of() for a cell of picks: each move alone, and last the idle link.
std::vector<std::vector<Branch>> picks_of(const DecisionGraph::Node& node);

/// select_case() for picks_of(). The first active control counts.
template <class Value, class Choose>
Value select_pick(std::vector<Value> values, std::span<const TransitionId> controls, const Choose& choose) {
  for (std::size_t i = controls.size(); i-- > 0;) values[i] = choose(controls[i], values[i], values[i + 1]);
  return std::move(values.front());
}

}  // namespace sdpn
