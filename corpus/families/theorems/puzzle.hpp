#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/instance.hpp>

#include "corpus/families/family.hpp"
#include "corpus/families/theorems/wiring.hpp"

// What makes a family's choice hard: constraints on Boolean variables, with a best assignment hidden in them.
namespace sdpn::corpus {

/// The values of a few variables: bit i is that of the i-th.
using Pattern = std::uint32_t;

constexpr bool bit_of(Pattern pattern, std::uint32_t position) { return ((pattern >> position) & 1U) != 0; }

struct Constraint {
  Scope scope;
  std::vector<bool> allows;  ///< by pattern

  [[nodiscard]] bool holds(const Witness& assignment) const;
};

struct Puzzle {
  /// Uniformly random. No assignment violates fewer constraints.
  Witness best;
  std::vector<Constraint> constraints;
};

/// Each takes its number of variables from the dial `choices`, and is empty if that is 0.
/// Every constraint can hold: the preimage of a point under a ^ b ^ c ^ (d & e) on random scopes.
Puzzle preimage_puzzle(const Recipe& recipe, Random& random);
/// Every constraint can hold: exactly two of four literals are true.
Puzzle two_in_four_puzzle(const Recipe& recipe, Random& random);
/// All but one can hold: parities of four variables that add up to 0 = 1.
Puzzle odd_parity_puzzle(const Recipe& recipe, Random& random);

}  // namespace sdpn::corpus
