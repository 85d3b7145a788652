#pragma once

#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/rational.hpp>

#include "libsdpn/support/linear/state_elimination.hpp"

// The exact solution of a chain's linear system, without fractions that grow at every step.
namespace sdpn {

std::vector<Rational> solve_exactly(const Chain<Rational>& chain, const std::vector<Rational>& income,
                                    const Budget& budget);

}  // namespace sdpn
