#include "libsdpn/factors/rules/limid.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "libsdpn/analysis/information.hpp"
#include "libsdpn/factors/tables/contract.hpp"
#include "libsdpn/model/strategy.hpp"

namespace sdpn::solving {
namespace {

std::vector<Var> renamed(const std::vector<VariableId>& nodes, const std::vector<Var>& variables) {
  std::vector<Var> scope;
  for (const VariableId node : nodes) scope.push_back(variables[node]);
  return scope;
}

}  // namespace

ExactTable following(const RuleTable& rule, Var decision, Sizes sizes) {
  ExactTable table = {rule.scope, std::vector<Rational>(rule.values.size() * sizes[decision])};
  table.scope.push_back(decision);
  for (std::size_t row = 0; row < rule.values.size(); ++row)
    table.values[row * sizes[decision] + rule.values[row]] = 1;
  return table;
}

ExactTable at_random(std::vector<Var> scope, Sizes sizes) {
  const Rational each(1, sizes[scope.back()]);
  const auto entries = static_cast<std::size_t>(entries_over(scope, sizes));
  return {std::move(scope), std::vector<Rational>(entries, each)};
}

std::vector<Var> variables_of(const Diagram& diagram) {
  std::vector<Var> variables(diagram.node_count(), kNone);
  Var next = 0;
  for (const VariableId id : diagram.causal_order()) {
    if (diagram.kinds()[id] != NodeKind::utility) variables[id] = next++;
  }
  return variables;
}

LoweredLimid lower_to_rules(const Diagram& diagram, const Witness* fixed) {
  const std::vector<Var> variables = variables_of(diagram);
  Limid limid;
  for (const VariableId id : diagram.causal_order()) {
    if (variables[id] == kNone) continue;
    const Variable& node = diagram.node(id);
    limid.sizes.push_back(count_of(node.states));
    limid.nodes.push_back({renamed(node.parents, variables), node.table});
    limid.nodes.back().scope.push_back(variables[id]);
  }
  for (const VariableId id : diagram.nodes_of(NodeKind::utility))
    limid.utilities.push_back({renamed(diagram.node(id).parents, variables), diagram.node(id).table});

  if (fixed != nullptr) {
    for (const RuleSpan& span : rule_spans(diagram)) {
      const Var decision = variables[span.decision];
      RuleTable rule = {to_vector(limid.parents(decision)), to_vector(span.of(*fixed))};
      limid.nodes[decision] = following(narrowed(std::move(rule), limid.sizes), decision, limid.sizes);
    }
    return {std::move(limid), [](const Rules& /*none*/) { return Witness(); }};
  }
  auto witness_of = [&diagram, variables, sizes = limid.sizes](const Rules& rules) {
    Witness strategy;
    for (const VariableId id : diagram.nodes_of(NodeKind::decision))
      append(strategy,
             spread(rules[variables[id]], renamed(diagram.node(id).parents, variables), sizes).values);
    return strategy;
  };
  return {std::move(limid), std::move(witness_of)};
}

void drop_useless_observations(Limid& limid, const Budget& budget) {
  Skeleton skeleton = {{}, {}, indices(limid.nodes.size())};
  for (Var node = 0; node < limid.nodes.size(); ++node) {
    skeleton.parents.push_back(to_vector(limid.parents(node)));
    skeleton.kinds.push_back(limid.is_decision(node) ? NodeKind::decision : NodeKind::chance);
  }
  for (const ExactTable& utility : limid.utilities) {
    skeleton.parents.push_back(utility.scope);
    skeleton.kinds.push_back(NodeKind::utility);
  }
  drop_useless_arcs(skeleton, budget);
  for (Var node = 0; node < limid.nodes.size(); ++node) {
    limid.nodes[node].scope = std::move(skeleton.parents[node]);
    limid.nodes[node].scope.push_back(node);
  }
}

AffineMap normalise_utilities(Limid& limid) {
  AffineMap back = {0, 0};
  for (ExactTable& utility : limid.utilities) {
    const auto [least, most] = std::ranges::minmax(utility.values);
    back.scale += most - least;
    back.offset += least;
    for (Rational& entry : utility.values) entry -= least;
  }
  std::erase_if(limid.utilities, [](const ExactTable& utility) {
    return std::ranges::all_of(utility.values, &Rational::is_zero);
  });
  if (limid.utilities.empty()) {
    limid.utilities.push_back({{}, {Rational()}});
    back.scale = 1;
  }
  for (ExactTable& utility : limid.utilities) {
    for (Rational& entry : utility.values) entry /= back.scale;
  }
  return back;
}

RuleTable spread(const RuleTable& rule, std::vector<Var> scope, Sizes sizes) {
  RuleTable result = {std::move(scope), {}};
  result.values.resize(static_cast<std::size_t>(entries_over(result.scope, sizes)));
  Odometer<std::uint32_t> odometer({&rule}, result.scope, sizes, 0);
  for (std::uint32_t& value : result.values) {
    value = *odometer.entry(0);
    odometer.step();
  }
  return result;
}

RuleTable narrowed(RuleTable rule, Sizes sizes) {
  for (std::size_t i = rule.scope.size(); i-- > 0;) {
    const Var variable = rule.scope[i];
    const std::size_t stride = stride_of(rule.scope, variable, sizes);
    bool matters = false;
    for (std::size_t index = 0; index < rule.values.size() && !matters; ++index)
      matters = index / stride % sizes[variable] > 0 && rule.values[index] != rule.values[index - stride];
    if (matters) continue;
    // A variable that is left out of the walk stays at its first value.
    std::vector<Var> others = rule.scope;
    std::erase(others, variable);
    rule = spread(rule, std::move(others), sizes);
  }
  return rule;
}

}  // namespace sdpn::solving
