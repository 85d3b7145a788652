// The circuit of a net, with each control as a MAP variable. One observed variable is true with a probability
// that grows with the reward.
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <sdpn/reduce.hpp>

#include "libsdpn/model/rewards.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_bayes/net_circuit.hpp"
#include "libsdpn/reduce/net_to_bayes/reward_mixture.hpp"

namespace sdpn {
namespace {

// The paper's psi. Without rewards every value is 0, and it stays 0.
AffineMap to_probability(const Net& net) {
  const Interval range = reward_range(net);
  if (range.is_exact()) return {};
  const Rational width = range.upper - range.lower;
  return {1 / width, -range.lower / width};
}

VariableId add_reward_table(NetCircuit& played, const AffineMap& psi) {
  std::vector<PlaceId> places;
  for (const Reward& reward : played.net().rewards()) append(places, reward.places);
  sort_unique(places);
  std::vector<VariableId> parents;
  parents.reserve(places.size());
  for (const PlaceId place : places) parents.push_back(played.marked()[place]);
  Circuit& circuit = played.circuit();
  return circuit.add_boolean(circuit.names().take("reward"), parents, [&](Circuit::Setting setting) {
    std::vector<PlaceId> seen;
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (setting[i] != 0) seen.push_back(places[i]);
    }
    return psi(payoff(played.net(), seen));
  });
}

}  // namespace

Reduction net_to_bayes(const Net& net, const ReduceOptions& options, const Budget& budget) {
  const SwitchedNet switched(net, options, budget);
  NetCircuit played(switched, options, budget);
  const AffineMap psi = to_probability(played.net());
  const VariableId reward =
      options.cascade && !played.net().rewards().empty()
          ? add_reward_mixture(played.circuit(), played.net(), played.marked(), played.tree())
          : add_reward_table(played, psi);
  BayesQuestion question = {
      {{reward, 1}}, indices(switched.switches().size()), Objective::conditional, std::nullopt};
  if (played.net().threshold()) question.threshold = psi(*played.net().threshold());
  BayesNet network(std::move(played).variables({reward}), switched.safc().net().look().label);
  network.set_question(std::move(question));
  return {shared(std::move(network)), psi, complement, without_judge(complement)};
}

}  // namespace sdpn
