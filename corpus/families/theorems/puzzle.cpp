// Each puzzle is made to fit a random assignment. Every variable is in equally many constraints, and each
// constraint allows either value of it equally often, so counting occurrences tells nothing of that
// assignment.
#include "corpus/families/theorems/puzzle.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace sdpn::corpus {
namespace {

Pattern pattern_of(const Scope& scope, const Witness& assignment) {
  Pattern pattern = 0;
  for (std::uint32_t i = 0; i < scope.size(); ++i) pattern |= assignment[scope[i]] << i;
  return pattern;
}

// `allows` is given a pattern, and that of the hidden assignment.
template <class Allows>
Puzzle planted_puzzle(const Recipe& recipe, std::uint32_t degree, std::uint32_t arity, Random& random,
                      const Allows& allows) {
  Puzzle puzzle;
  if (recipe.whole("choices") == 0) return puzzle;
  const std::uint32_t variables = std::max(arity, recipe.size() * recipe.whole("choices") / 100);
  while (puzzle.best.size() < variables) puzzle.best.push_back(random.below(2));
  for (Scope& scope : regular_scopes(variables, degree, arity, random)) {
    const Pattern hidden = pattern_of(scope, puzzle.best);
    Constraint& constraint = puzzle.constraints.emplace_back(Constraint{std::move(scope), {}});
    for (Pattern pattern = 0; pattern < 1U << arity; ++pattern)
      constraint.allows.push_back(allows(pattern, hidden));
  }
  return puzzle;
}

}  // namespace

bool Constraint::holds(const Witness& assignment) const { return allows[pattern_of(scope, assignment)]; }

// Goldreich's candidate for a one-way function.
Puzzle preimage_puzzle(const Recipe& recipe, Random& random) {
  const auto image = [](Pattern bits) {
    return (std::popcount(bits & 7U) % 2 == 1) != (bit_of(bits, 3) && bit_of(bits, 4));
  };
  return planted_puzzle(recipe, 5, 5, random,
                        [&](Pattern pattern, Pattern hidden) { return image(pattern) == image(hidden); });
}

// The signs make the first two literals of a scope true. A scope's order is random, and is shuffled again.
Puzzle two_in_four_puzzle(const Recipe& recipe, Random& random) {
  return planted_puzzle(recipe, 3, 4, random, [](Pattern pattern, Pattern hidden) {
    return std::popcount(pattern ^ hidden ^ 3U) == 2;
  });
}

// Each variable is in four equations, so the left sides add up to 0. With one right side negated, the right
// sides add up to 1.
Puzzle odd_parity_puzzle(const Recipe& recipe, Random& random) {
  Puzzle puzzle = planted_puzzle(recipe, 4, 4, random, [](Pattern pattern, Pattern hidden) {
    return std::popcount(pattern ^ hidden) % 2 == 0;
  });
  if (!puzzle.constraints.empty()) puzzle.constraints.front().allows.flip();
  return puzzle;
}

}  // namespace sdpn::corpus
