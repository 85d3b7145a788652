#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <sdpn/rational.hpp>

#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/random.hpp"

// The rows of random tables of probabilities.
namespace sdpn::corpus {

/// Hundredths, each state with at least one unless the row is deterministic.
inline void add_random_row(std::vector<Rational>& table, std::uint32_t states, bool deterministic,
                           Random& random) {
  std::vector<std::uint32_t> cuts = {0, 100};
  if (deterministic) {
    cuts.assign(states + 1, 100);
    std::fill_n(cuts.begin(), 1 + random.below(states), 0);
  }
  while (cuts.size() <= states) {
    cuts.push_back(1 + random.below(99));
    sort_unique(cuts);
  }
  for (std::uint32_t state = 0; state < states; ++state)
    table.emplace_back(cuts[state + 1] - cuts[state], 100);
}

}  // namespace sdpn::corpus
