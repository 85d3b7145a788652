#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "corpus/families/family.hpp"
#include "corpus/families/random_rows.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/reduce/kit/circuit.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {
namespace {

// Evidence is taken from one draw of the network, so that it is possible.
BayesQuestion random_question(const BayesNet& network, const Recipe& recipe, Random& random) {
  std::vector<StateId> drawn(network.variable_count());
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    const auto row = network.variable(id).row(row_at(network.variables(), network.variable(id), drawn));
    for (Rational left(random.below(100), 100); left >= row[drawn[id]];) left -= row[drawn[id]++];
  }
  std::vector<VariableId> order = indices(network.variable_count());
  random.shuffle(order);
  BayesQuestion question;
  for (const VariableId id : order) {
    if (question.map.size() < recipe.whole("map")) {
      question.map.push_back(id);
    } else if (question.evidence.size() < recipe.whole("evidence")) {
      question.evidence.push_back({id, drawn[id]});
    }
  }
  return question;
}

}  // namespace

// A partial k-tree: each variable takes its parents from the bag of a recent one, and replaces one member of
// it.
Generated generate_bayes(const Recipe& recipe, Random& random) {
  constexpr std::size_t kRecentBags = 3;
  const std::uint32_t states = recipe.whole("states");
  std::vector<Variable> variables;
  std::vector<std::vector<VariableId>> bags = {{}};
  for (VariableId id = 0; id < recipe.size(); ++id) {
    std::vector<VariableId> bag = bags[bags.size() - 1 - random.below(std::min(bags.size(), kRecentBags))];
    random.shuffle(bag);
    Variable variable = {fmt::format("x{}", id + 1), {}, bag, {}};
    variable.parents.resize(std::min<std::size_t>(bag.size(), recipe.whole("parents")));
    std::ranges::sort(variable.parents);
    for (StateId state = 0; state < states; ++state) variable.states.push_back(std::to_string(state));
    const auto entries = static_cast<std::size_t>(entries_needed(variables, variable));
    while (variable.table.size() < entries)
      add_random_row(variable.table, states, random.percent(recipe.whole("determinism")), random);
    variables.push_back(std::move(variable));
    bag.resize(std::min<std::size_t>(bag.size(), recipe.whole("treewidth") - 1));
    bag.push_back(id);
    bags.push_back(std::move(bag));
  }
  BayesNet network(std::move(variables), "bayes");
  network.set_question(random_question(network, recipe, random));
  return {std::move(network)};
}

// Is there a choice of the x under which most values of the y make the circuit true? Each input is mixed into
// two wires by multiplexers with randomly negated data, and the output is the majority of three wires.
Generated generate_emajsat(const Recipe& recipe, Random& random) {
  Circuit circuit(Budget::standard());
  BayesQuestion question = {{}, {}, Objective::conditional, Rational(1, 2)};
  std::vector<VariableId> wires;
  const auto add_gate = [&](std::string name, std::vector<VariableId> inputs, bool is_output) {
    const std::array flips = {random.below(2), random.below(2), random.below(2)};
    return circuit.add_boolean(std::move(name), std::move(inputs), [&](Circuit::Setting setting) {
      std::uint32_t ones = 0;
      for (std::size_t i = 0; i < setting.size(); ++i) ones += setting[i] ^ flips.at(i);
      if (is_output) return 2 * ones > setting.size() ? 1U : 0U;
      return setting[1 + setting[0]] ^ flips.at(1 + setting[0]);
    });
  };
  for (std::uint32_t step = 0; step < 2 * recipe.size(); ++step) {
    const bool is_chosen = step % 2 == 0;
    const VariableId input = circuit.add_boolean(fmt::format("{}{}", is_chosen ? 'x' : 'y', step / 2 + 1), {},
                                                 [](Circuit::Setting /*none*/) { return Rational(1, 2); });
    if (is_chosen) question.map.push_back(input);
    if (wires.size() < recipe.whole("wires")) {
      wires.push_back(input);
      continue;
    }
    random.shuffle(wires);
    wires[0] = add_gate(fmt::format("g{}", step + 1), {wires[2], input, wires[0]}, false);
    wires[1] = add_gate(fmt::format("h{}", step + 1), {input, wires[1], wires[2]}, false);
  }
  wires.resize(std::min<std::size_t>(wires.size(), 3));
  question.evidence = {{add_gate("out", wires, true), 1}};
  BayesNet network = std::move(circuit).build("emajsat");
  network.set_question(std::move(question));
  return {std::move(network)};
}

}  // namespace sdpn::corpus
