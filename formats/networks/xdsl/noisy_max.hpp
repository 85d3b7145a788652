#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <sdpn/bayes_net.hpp>
#include <sdpn/budget.hpp>

// A noisy-max node: each parent draws a state, and so does the leak. The earliest of those states wins.
namespace sdpn::bayes {

struct NoisyMax {
  std::size_t states;
  /// For each parent and each of its states, the distribution of its draw.
  std::vector<std::vector<std::span<const Rational>>> draws;
  std::span<const Rational> leak;
};

/// The whole table. Each row sums to the product of the sums of the distributions that it is made of.
std::vector<Rational> table_of(const NoisyMax& node, const Budget& budget);

}  // namespace sdpn::bayes
