#include "libsdpn/reduce/anonymous.hpp"

#include <algorithm>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/error.hpp>

#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {

bool is_anonymous(const BayesNet& network) {
  return std::ranges::all_of(indices(own_variable_count(network)), [&](VariableId id) {
    const Variable& variable = network.variable(id);
    const auto is_numbered = [&](StateId state) { return variable.states[state] == std::to_string(state); };
    return variable.name == std::to_string(id) &&
           std::ranges::all_of(indices(variable.states.size()), is_numbered);
  });
}

std::optional<Rational> joint_over_objective(const BayesNet& network) {
  Rational factor = 1;
  if (network.question().objective == Objective::joint) return factor;
  for (const VariableId id : network.question().map) {
    const std::vector<Rational>& prior = network.variable(id).table;
    if (std::ranges::count(prior, prior.front()) != std::ssize(prior)) return std::nullopt;
    factor *= prior.front();
  }
  return factor;
}

Reduction anonymise(const BayesNet& network) {
  if (network.is_weighted()) {
    BayesNet product = network_of(markov_of(network), Budget::standard());
    product.set_question({asked_evidence(network), network.question().map, Objective::joint, std::nullopt});
    return identity(std::move(product));
  }
  const std::optional<Rational> factor = joint_over_objective(network);
  if (!factor) {
    throw InputError(
        "a UAI file asks for the joint probability, which is another question when the MAP variables' priors "
        "are not uniform; add --objective joint, or convert --via pnml");
  }
  std::vector<Variable> variables = network.variables();
  for (VariableId id = 0; id < variables.size(); ++id) {
    variables[id].name = std::to_string(id);
    for (StateId state = 0; state < variables[id].states.size(); ++state)
      variables[id].states[state] = std::to_string(state);
  }
  BayesNet anonymous(std::move(variables));
  anonymous.set_question(
      {network.question().evidence, network.question().map, Objective::joint, std::nullopt});
  Reduction reduction = identity(std::move(anonymous));
  reduction.value_map = {*factor, 0};
  return reduction;
}

}  // namespace sdpn
