// Each of n guests draws one of the others' hats, hat j in proportion to a weight w(j). How likely is it that
// every hat is drawn? The draws are then a derangement, and each of the D(n) derangements has the probability
// prod w(j) / (W - w(j)), where W is the sum of the weights. Any order of summing must remember a set of
// hats.
#include <cstdint>
#include <numeric>
#include <vector>

#include "corpus/families/family.hpp"
#include "corpus/families/theorems/disguised_network.hpp"

namespace sdpn::corpus {

Generated generate_derangement(const Recipe& recipe, Random& random) {
  const std::uint32_t guests = recipe.size();
  std::vector<std::uint32_t> weights;
  while (weights.size() < guests) weights.push_back(1 + random.below(recipe.whole("weights")));
  const std::uint32_t total = std::accumulate(weights.begin(), weights.end(), 0U);

  DisguisedNetwork network;
  // Each list is empty at first, and then holds one variable: an absent input counts as false.
  std::vector<std::vector<VariableId>> is_drawn(guests);
  Rational probability = 1;
  Rational derangements = 1;
  for (std::uint32_t guest = 0; guest < guests; ++guest) {
    std::vector<VariableId> had_one;
    std::uint32_t ahead = total - weights[guest];
    probability *= Rational(weights[guest], ahead);
    derangements = derangements * (guest + 1) + (guest % 2 == 0 ? -1 : 1);
    // The guest walks along the hats, and stops at one with its share of the weight that is still ahead.
    for (std::uint32_t hat = 0; hat < guests; ++hat) {
      if (hat == guest) continue;
      const VariableId has_one =
          network.add(had_one, [&](Pattern had) { return had != 0 ? 1 : Rational(weights[hat], ahead); });
      std::vector<VariableId> inputs = is_drawn[hat];
      const auto own = static_cast<std::uint32_t>(inputs.size());
      inputs.push_back(has_one);
      inputs.insert(inputs.end(), had_one.begin(), had_one.end());
      is_drawn[hat] = {network.add_gate(inputs, [&](Pattern bits) {
        const bool stops_here = bit_of(bits, own) && !bit_of(bits, own + 1);
        return stops_here || (own > 0 && bit_of(bits, 0));
      })};
      had_one = {has_one};
      ahead -= weights[hat];
    }
  }
  for (const std::vector<VariableId>& hat : is_drawn) network.observe(hat.front());
  return network.finish([value = derangements * probability](const Witness& /*none*/) { return value; },
                        random);
}

}  // namespace sdpn::corpus
