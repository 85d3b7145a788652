#include "formats/reports/sizes.hpp"

#include <algorithm>
#include <cstddef>
#include <variant>

#include "formats/io/strings.hpp"
#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {

NamedSizes sizes_of(const Instance& instance) {
  if (const auto* net = std::get_if<Net>(&instance)) {
    Rational tokens;
    for (PlaceId place = 0; place < net->place_count(); ++place) tokens += net->tokens(place);
    return {{"places", net->place_count()},
            {"transitions", net->transition_count()},
            {"arcs", net->arc_count()},
            {"tokens", tokens},
            {"controllable", net->controllable_transitions().size()},
            {"rewards", net->rewards().size()}};
  }
  if (const auto* network = std::get_if<BayesNet>(&instance)) {
    std::size_t arcs = 0;
    for (const Variable& variable : network->variables()) arcs += variable.parents.size();
    return {{"variables", network->variable_count()},
            {"arcs", arcs},
            {"entries", network->entry_count()},
            {"max_parents", network->max_parents()}};
  }
  if (const auto* formula = std::get_if<Cnf>(&instance)) {
    return {{"variables", formula->variable_count()},
            {"clauses", formula->clause_count()},
            {"longest_clause", formula->longest_clause()}};
  }
  const SmtScript& script = std::get<SmtProblem>(instance).script();
  return {{"controllable", script.policy.size()}, {"assertions", script.assertions.size()}};
}

NamedSizes sizes_of(const Diagram& diagram) {
  std::size_t arcs = 0;
  std::size_t entries = 0;
  std::size_t most_parents = 0;
  Rational rows;
  for (const Variable& node : diagram.nodes()) {
    arcs += node.parents.size();
    entries += node.table.size();
    most_parents = std::max(most_parents, node.parents.size());
    Rational own = node.table.empty() ? 1 : 0;
    for (const VariableId parent : node.parents) own *= diagram.node(parent).states.size();
    rows += own;
  }
  return {{"chance_nodes", diagram.nodes_of(NodeKind::chance).size()},
          {"decisions", diagram.nodes_of(NodeKind::decision).size()},
          {"utilities", diagram.nodes_of(NodeKind::utility).size()},
          {"arcs", arcs},
          {"entries", entries},
          {"max_parents", most_parents},
          {"strategy_rows", rows}};
}

Json::Members size_members(const NamedSizes& sizes) {
  Json::Members members;
  for (const auto& [key, size] : sizes) members.emplace_back(key, Json::verbatim(size.to_string()));
  return members;
}

std::string describe_size(const NamedSizes& sizes) {
  std::string text;
  for (const auto& [key, size] : sizes) put(text, text.empty() ? "" : ", ", key, ' ', abridged(size));
  std::ranges::replace(text, '_', ' ');
  return text;
}

}  // namespace sdpn
