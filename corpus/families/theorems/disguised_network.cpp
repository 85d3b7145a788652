#include "corpus/families/theorems/disguised_network.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <utility>

#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {

DisguisedNetwork::DisguisedNetwork(const Puzzle& puzzle) : best_(puzzle.best) {
  add_fair_coins(count_of(best_));
}

VariableId DisguisedNetwork::add(std::vector<VariableId> parents,
                                 const std::function<Rational(Pattern)>& probability_of_true) {
  Node& node = nodes_.emplace_back(Node{std::move(parents), {}});
  for (Pattern pattern = 0; pattern < 1U << node.parents.size(); ++pattern)
    node.probability_of_true.push_back(probability_of_true(pattern));
  return count_of(nodes_) - 1;
}

VariableId DisguisedNetwork::add_gate(std::vector<VariableId> inputs,
                                      const std::function<bool(Pattern)>& is_true) {
  return add(std::move(inputs), [&](Pattern pattern) { return is_true(pattern) ? 1 : 0; });
}

std::vector<VariableId> DisguisedNetwork::add_fair_coins(std::uint32_t count) {
  std::vector<VariableId> coins;
  while (coins.size() < count) coins.push_back(add({}, [](Pattern /*none*/) { return Rational(1, 2); }));
  return coins;
}

Generated DisguisedNetwork::finish(Evaluator value, Random& random) const {
  std::vector<VariableId> id_of = indices(nodes_.size());
  random.shuffle(id_of);
  std::vector<StateId> false_state;
  while (false_state.size() < nodes_.size()) false_state.push_back(random.below(2));

  std::vector<Variable> variables(nodes_.size());
  BayesQuestion question;
  for (std::size_t own = 0; own < nodes_.size(); ++own) {
    const Node& node = nodes_[own];
    Variable& variable = variables[id_of[own]];
    variable = {fmt::format("x{}", id_of[own] + 1), {"0", "1"}, {}, {}};
    std::vector<std::uint32_t> order = indices(node.parents.size());
    random.shuffle(order);
    for (const std::uint32_t i : order) variable.parents.push_back(id_of[node.parents[i]]);
    for (std::uint32_t row = 0; row < node.probability_of_true.size(); ++row) {
      Pattern pattern = 0;
      for (std::size_t column = 0; column < order.size(); ++column) {
        const StateId state = (row >> (order.size() - 1 - column)) & 1U;
        pattern |= (state ^ false_state[node.parents[order[column]]]) << order[column];
      }
      const Rational& if_true = node.probability_of_true[pattern];
      for (const StateId state : {0U, 1U})
        variable.table.push_back(state == false_state[own] ? 1 - if_true : if_true);
    }
    if (node.is_observed) question.evidence.push_back({id_of[own], 1 - false_state[own]});
    if (own < best_.size()) question.map.push_back(id_of[own]);
  }
  std::ranges::sort(question.map);
  if (!best_.empty()) question.objective = Objective::conditional;

  std::vector<std::uint32_t> positions;
  Known best = {value(best_), Witness(best_.size())};
  for (std::size_t own = 0; own < best_.size(); ++own) {
    positions.push_back(position_in_sorted(question.map, id_of[own]));
    best.witness[positions.back()] = best_[own] ^ false_state[own];
  }
  BayesNet network(std::move(variables), "network");
  network.set_question(std::move(question));
  return {std::move(network), [best] { return Known(best); },
          [value = std::move(value), positions, false_state](const Witness& witness) {
            Witness assignment;
            for (std::size_t own = 0; own < positions.size(); ++own)
              assignment.push_back(witness.at(positions[own]) ^ false_state[own]);
            return value(assignment);
          }};
}

std::vector<VariableId> wires_at(const Scope& positions, const std::vector<VariableId>& wires) {
  std::vector<VariableId> chosen;
  for (const std::uint32_t position : positions) chosen.push_back(wires[position]);
  return chosen;
}

bool is_odd(Pattern pattern) { return std::popcount(pattern) % 2 == 1; }

}  // namespace sdpn::corpus
