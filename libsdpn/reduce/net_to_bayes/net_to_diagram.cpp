// The circuit of a net, with each control as a decision and each reward as a utility.
#include "libsdpn/reduce/net_to_bayes/net_to_diagram.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_bayes/net_circuit.hpp"

namespace sdpn {
namespace {

Variable decision_for(std::string_view control) { return {std::string(control), {"off", "on"}, {}, {}}; }

// pyAgrum fails on a utility without parents, so a constant gets one that it ignores.
Variable constant_utility(std::string name, const Rational& value, const NetCircuit& played) {
  if (played.marked().empty()) return {std::move(name), {"0"}, {}, {value}};
  return {std::move(name), {"0"}, {played.marked().front()}, {value, value}};
}

// It pays in its last row, in which all its parents are 1. A wider reward goes through a cascade.
Variable utility_of(std::uint32_t index, NetCircuit& played) {
  constexpr std::size_t kMostParents = 2;
  const Reward& reward = played.net().rewards()[index];
  Circuit& circuit = played.circuit();
  std::string name = circuit.names().take(fmt::format("reward_{}", index + 1));
  if (reward.places.empty()) return constant_utility(std::move(name), reward.value, played);
  std::vector<VariableId> parents;
  for (const PlaceId place : reward.places) parents.push_back(played.marked()[place]);
  if (parents.size() > kMostParents) {
    std::vector<Circuit::Event> places;
    for (const VariableId parent : parents) places.push_back({parent});
    const std::vector<Merge> merges = played.tree().merges(reward.places, played.tree().of_reward(index));
    parents = {circuit.all_of(fmt::format("paid_{}", index + 1), std::move(places), merges).variable};
  }
  std::vector<Rational> table(std::size_t{1} << parents.size());
  table.back() = reward.value;
  return {std::move(name), {"0"}, std::move(parents), std::move(table)};
}

}  // namespace

Diagram decisions_of(const Net& net) {
  std::vector<Variable> nodes;
  for (const TransitionId control : net.controllable_transitions())
    nodes.push_back(decision_for(net.transition_id(control)));
  std::vector<NodeKind> kinds(nodes.size(), NodeKind::decision);
  return {std::move(nodes), std::move(kinds)};
}

ReductionToDiagram net_to_diagram(const Net& net, const ReduceOptions& options, const Budget& budget) {
  const SwitchedNet switched(net, options, budget);
  const Net& plain = switched.safc().net();
  NetCircuit played(switched, options, budget);
  std::vector<Variable> utilities;
  for (std::uint32_t index = 0; index < plain.rewards().size(); ++index)
    utilities.push_back(utility_of(index, played));
  // Without a utility or a decision, a file would hold a plain network.
  if (utilities.empty())
    utilities.push_back(constant_utility(played.circuit().names().take("reward"), 0, played));

  std::vector<Variable> nodes = std::move(played).variables({});
  std::vector<NodeKind> kinds(nodes.size(), NodeKind::chance);
  for (std::size_t id = 0; id < switched.switches().size(); ++id) {
    kinds[id] = NodeKind::decision;
    nodes[id] = decision_for(nodes[id].name);
  }
  append(nodes, utilities);
  kinds.resize(nodes.size(), NodeKind::utility);
  Diagram diagram(std::move(nodes), std::move(kinds), plain.look().label);
  diagram.set_threshold(plain.threshold());
  return {std::move(diagram), complement, complement};
}

}  // namespace sdpn
