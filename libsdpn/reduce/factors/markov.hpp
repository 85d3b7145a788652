#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/reduce/factors/product_builder.hpp"

// Between a Markov network, which is a bare product of factors, and a Bayesian network with the same values.
namespace sdpn {

struct Markov {
  std::vector<std::uint32_t> sizes;  ///< each variable's number of states
  std::vector<Factor> factors;
};

/// The variables keep their numbers, and are named by them.
BayesNet network_of(Markov markov, const Budget& budget);

/// How many variables are left without those at the end that only stand for factors.
std::uint32_t own_variable_count(const BayesNet& network);

/// The product over the network's own variables. Its entries are decimals wherever the scale allows that.
Markov markov_of(const BayesNet& network);

/// The evidence without the observations that belong to the network's weighting.
std::vector<Observation> asked_evidence(const BayesNet& network);

}  // namespace sdpn
