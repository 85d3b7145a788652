#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/rational.hpp>

// The reference engine's own linear solver, in plain fractions.
namespace sdpn {

/// x_i = constant + the sum of weight * x_j.
struct Equation {
  Rational constant;
  std::map<std::uint32_t, Rational> weights;
};

/// Exact sparse elimination. The weights must be the step probabilities of a Markov chain that is left with
/// probability 1, which makes the solution unique and every pivot positive.
std::vector<Rational> solve_transient(std::vector<Equation> equations, const Budget& budget);

}  // namespace sdpn
