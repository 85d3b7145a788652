// A hidden bijection. Fair coins pass through rounds that are one-to-one under every key, so the outputs are
// fair coins again. Each pair of outputs (u, v) must pass the test u | (v & g), where g says that a group of
// the puzzle's constraints holds. So each group is a factor: 3/4 if it holds, and else 1/2.
//
// A round is an invertible linear map, and then Keccak's map chi, which is invertible on a ring of odd
// length. Three gates read each wire. Gates that change one wire at a time would be easier: their inputs can
// be summed out one by one, and each sum is a constant.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "corpus/families/family.hpp"
#include "corpus/families/theorems/disguised_network.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {
namespace {

using Wires = std::vector<VariableId>;

Wires after_linear_map(const Wires& wires, DisguisedNetwork& network, Random& random) {
  std::vector<Scope> matrix;
  while (binary_rank(matrix, count_of(wires)) < wires.size())
    matrix = regular_scopes(count_of(wires), 3, 3, random);
  Wires outputs;
  for (const Scope& row : matrix) outputs.push_back(network.add_gate(wires_at(row, wires), is_odd));
  return outputs;
}

// Of an even number of wires, the last stays out of the ring.
Wires after_chi(const Wires& wires, DisguisedNetwork& network, Keys& keys) {
  const std::size_t ring = wires.size() - 1 + wires.size() % 2;
  Wires outputs = wires;
  for (std::size_t i = 0; i < ring; ++i) {
    outputs[i] = network.add_gate(
        keys.after({wires[i], wires[(i + 1) % ring], wires[(i + 2) % ring]}), [](Pattern bits) {
          return (bit_of(bits, 0) != bit_of(bits, 3)) != (!bit_of(bits, 1) && bit_of(bits, 2));
        });
  }
  return outputs;
}

}  // namespace

Generated generate_cipher(const Recipe& recipe, Random& random) {
  const Puzzle puzzle = preimage_puzzle(recipe, random);
  DisguisedNetwork network(puzzle);
  Keys keys(puzzle);
  Wires wires = network.add_fair_coins(recipe.size());
  for (std::uint32_t round = 0; round < recipe.whole("rounds"); ++round)
    wires = after_chi(after_linear_map(wires, network, random), network, keys);
  random.shuffle(wires);

  std::vector<std::vector<Constraint>> groups(wires.size() / 2);
  for (std::size_t i = 0; i < puzzle.constraints.size(); ++i)
    groups[i % groups.size()].push_back(puzzle.constraints[i]);
  for (std::size_t pair = 0; pair < groups.size(); ++pair) {
    VariableId second = wires[2 * pair + 1];
    for (const Constraint& constraint : groups[pair]) {
      const VariableId holds =
          network.add_gate(constraint.scope, [&](Pattern bits) { return constraint.allows[bits]; });
      second = network.add_gate({second, holds}, [](Pattern bits) { return bits == 3; });
    }
    network.observe(network.add_gate({wires[2 * pair], second}, [](Pattern bits) { return bits != 0; }));
  }
  const auto value = [groups](const Witness& assignment) {
    const auto holds = [&](const Constraint& constraint) { return constraint.holds(assignment); };
    Rational product = 1;
    for (const std::vector<Constraint>& group : groups)
      product *= std::ranges::all_of(group, holds) ? Rational(3, 4) : Rational(1, 2);
    return product;
  };
  return network.finish(value, random);
}

}  // namespace sdpn::corpus
