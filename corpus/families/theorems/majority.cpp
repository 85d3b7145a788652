// Self-duality. Negating all three inputs negates their majority and their parity, whichever of them a key
// has negated before. So negating all coins negates the output of a circuit of such gates, and under every
// key it is true with probability 1/2. No layer is one-to-one. Each constraint of the puzzle that fails
// halves the value.
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "corpus/families/family.hpp"
#include "corpus/families/theorems/disguised_network.hpp"

namespace sdpn::corpus {

Generated generate_majority(const Recipe& recipe, Random& random) {
  const Puzzle puzzle = two_in_four_puzzle(recipe, random);
  DisguisedNetwork network(puzzle);
  Keys keys(puzzle);
  std::vector<VariableId> wires = network.add_fair_coins(recipe.size());
  for (std::uint32_t layer = 0; layer < recipe.whole("layers"); ++layer) {
    std::vector<VariableId> outputs;
    for (const Scope& scope : regular_scopes(recipe.size(), 3, 3, random)) {
      const Pattern negated = random.below(8);
      const auto is_majority = [&](Pattern bits) { return std::popcount(bits ^ negated) >= 2; };
      outputs.push_back(layer % 2 == 0 ? network.add_gate(wires_at(scope, wires), is_majority)
                                       : network.add_gate(keys.after(wires_at(scope, wires)), is_odd));
    }
    wires = std::move(outputs);
  }
  // The parity of an odd number of wires, so that each of them matters. Of an even number, the first is left
  // out.
  for (std::size_t next = 1 - wires.size() % 2; next + 1 < wires.size(); next += 3)
    wires.push_back(network.add_gate({wires[next], wires[next + 1], wires[next + 2]}, is_odd));
  network.observe(wires.back());

  for (const Constraint& constraint : puzzle.constraints) {
    network.observe(network.add(constraint.scope,
                                [&](Pattern bits) { return constraint.allows[bits] ? 1 : Rational(1, 2); }));
  }
  const auto value = [constraints = puzzle.constraints](const Witness& assignment) {
    Rational product(1, 2);
    for (const Constraint& constraint : constraints) product /= constraint.holds(assignment) ? 1 : 2;
    return product;
  };
  return network.finish(value, random);
}

}  // namespace sdpn::corpus
