#pragma once

#include <span>
#include <string>
#include <vector>

#include "libsdpn/reduce/kit/circuit.hpp"

// A cell with many transitions or controls, as small tables.
namespace sdpn {

/// A transition in a cell.
struct Contender {
  std::string name;
  Rational rate;
  VariableId control;  ///< 1 when the transition is active; kNone if it always is
};

/// Adds, for each contender, a Boolean variable that says whether it fires. Those without a control must
/// come first.
///
/// With s_i the sum of the active rates among the first i, the contenders are asked from the last to the
/// first, and an active one accepts with probability r_i / s_i. The probability that all later ones decline
/// telescopes to s_i / s_n, so it wins with probability r_i / s_n. Only the partial sums need many states.
std::vector<VariableId> add_control_cascade(Circuit& circuit, const Circuit::Event& enabled,
                                            std::span<const Contender> contenders);

}  // namespace sdpn
