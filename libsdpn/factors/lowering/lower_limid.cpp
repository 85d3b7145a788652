// A diagram whose decisions see nothing is a decision network already, once the decisions are moved as late
// as they can go.
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/lowering/decision_network.hpp"

namespace sdpn::solving {

DecisionNetwork lower(LoweredLimid lowered) {
  Limid& limid = lowered.limid;
  DecisionNetwork network;
  std::vector<Var> node_of(limid.nodes.size(), kNone);
  const auto rename = [&](Var& variable) {
    if (node_of[variable] == kNone) node_of[variable] = network.add(limid.sizes[variable], {});
    variable = node_of[variable];
  };
  std::vector<Var> decisions;
  for (Var node = 0; node < limid.nodes.size(); ++node) {
    if (limid.is_decision(node)) {
      decisions.push_back(node);
      continue;
    }
    ExactTable table = std::move(limid.nodes[node]);
    for (Var& parent : std::span(table.scope).first(table.scope.size() - 1)) rename(parent);
    table.scope.back() = node_of[node] = network.next_variable();
    network.add(limid.sizes[node], {std::move(table)});
  }
  for (ExactTable& table : limid.utilities) {
    for (Var& variable : table.scope) rename(variable);
    Utility& utility =
        network.utilities.emplace_back(Utility{table.scope.empty() ? table.values.front() : 1, {}});
    if (!table.scope.empty()) utility.factors.push_back(std::move(table));
  }
  network.witness_of = [decisions, node_of, witness_of = std::move(lowered.witness_of)](
                           const DecisionNetwork& /*lowered*/, const Assignment& values) {
    Rules rules(node_of.size());
    for (const Var decision : decisions)
      rules[decision].values = {node_of[decision] == kNone ? 0 : values[node_of[decision]]};
    return witness_of(rules);
  };
  return network;
}

}  // namespace sdpn::solving
