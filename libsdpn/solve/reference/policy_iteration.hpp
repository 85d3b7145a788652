#pragma once

#include <vector>

#include "libsdpn/analysis/decisions/decision_process.hpp"

namespace sdpn {

enum class Control : std::uint8_t {
  none,  ///< every step of the process stays possible: a Markov chain
  best,  ///< in each state, the best set of controllable transitions is deactivated
};

struct ProcessValues {
  std::vector<Rational> value;             ///< per state, the expected payoff from there
  std::vector<std::vector<bool>> enabled;  ///< per state and step, whether the policy leaves it on
};

ProcessValues solve_process(const DecisionProcess& process, Control control, const Budget& budget);

}  // namespace sdpn
