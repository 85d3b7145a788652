// Fair coins must pass parity checks that a hidden word passes. The words that do are a coset of a linear
// code, so the probability is 2^-r, where r is the rank of the checks.
#include <cstdint>
#include <vector>

#include "corpus/families/family.hpp"
#include "corpus/families/theorems/disguised_network.hpp"

namespace sdpn::corpus {

Generated generate_cosets(const Recipe& recipe, Random& random) {
  DisguisedNetwork network;
  const std::vector<VariableId> coins = network.add_fair_coins(recipe.size());
  const std::vector<Scope> checks =
      regular_scopes(recipe.size(), recipe.whole("degree"), recipe.whole("arity"), random);
  // The hidden word is all false, until the disguise shuffles the states.
  for (const Scope& check : checks)
    network.observe(network.add_gate(wires_at(check, coins), [](Pattern bits) { return !is_odd(bits); }));
  Rational probability = 1;
  for (std::uint32_t rank = binary_rank(checks, recipe.size()); rank > 0; --rank) probability /= 2;
  return network.finish([probability](const Witness& /*none*/) { return probability; }, random);
}

}  // namespace sdpn::corpus
