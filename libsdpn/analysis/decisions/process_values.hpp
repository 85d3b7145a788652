#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/costs/steps.hpp"
#include "libsdpn/analysis/decisions/decision_process.hpp"

// The graph engine on a net's whole decision process, where every interleaving is a state.
namespace sdpn {

struct StateValues {
  /// Per state, what the best positional policy gains from there on.
  std::vector<Rational> values;
  /// Per state and step, whether it leaves the step on.
  std::vector<std::vector<bool>> enabled;
  /// If runs must finish, and a policy could gain without bound first: the steps of one that never stops
  /// doing so. The rest then means nothing.
  std::optional<Steps> runaway;
};

using StepGain = std::function<Rational(std::uint32_t state, const MarkingGraph::Step& step)>;

/// `usable` is as usable_states() gives it. Where the net's runs need not finish, no policy may gain for
/// ever.
StateValues best_state_values(const Net& net, const Steps& steps, const std::vector<bool>& usable,
                              Control control, const StepGain& gain_of, const Budget& budget);

ProcessPolicy solve_process_as_graph(const DecisionProcess& process, Control control, const Budget& budget);

}  // namespace sdpn
