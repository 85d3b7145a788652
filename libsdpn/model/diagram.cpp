#include <sdpn/diagram.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include <sdpn/error.hpp>

#include "libsdpn/model/checked_tables.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/model/strategy.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {

Diagram::Diagram(std::vector<Variable> nodes, std::vector<NodeKind> kinds, std::string name,
                 std::vector<std::string> properties)
    : name_(std::move(name)),
      properties_(std::move(properties)),
      nodes_(std::move(nodes)),
      kinds_(std::move(kinds)) {
  if (kinds_.size() != nodes_.size()) throw InputError("a diagram needs one kind for each node");
  CheckedTables checked = check_tables(nodes_, kinds_);
  names_ = std::move(checked.names);
  causal_order_ = std::move(checked.causal_order);
  given_sums_ = std::move(checked.given_sums);
}

std::vector<VariableId> Diagram::nodes_of(NodeKind kind) const {
  std::vector<VariableId> ids = indices(nodes_.size());
  std::erase_if(ids, [&](VariableId id) { return kinds_[id] != kind; });
  return ids;
}

double Diagram::row_count(VariableId id) const {
  return entries_needed(nodes_, nodes_[id]) / static_cast<double>(nodes_[id].states.size());
}

Diagram Diagram::seeing(std::vector<std::vector<VariableId>> parents) const {
  const std::vector<VariableId> decisions = nodes_of(NodeKind::decision);
  if (parents.size() != decisions.size()) throw InputError("each decision needs one list of parents");
  std::vector<Variable> nodes = nodes_;
  for (std::size_t i = 0; i < decisions.size(); ++i) nodes[decisions[i]].parents = std::move(parents[i]);
  Diagram result(std::move(nodes), kinds_, name_, properties_);
  result.given_sums_ = given_sums_;
  result.threshold_ = threshold_;
  return result;
}

Witness first_strategy(const Diagram& diagram, const Budget& budget) {
  const double rows = strategy_length(diagram);
  if (!budget.allows_size(rows)) {
    const VariableId widest = std::ranges::max(diagram.nodes_of(NodeKind::decision), {},
                                               [&](VariableId id) { return diagram.row_count(id); });
    budget.require_size(
        rows,
        fmt::format("the rows of a strategy, where {} sees {},", quote(diagram.node(widest).name),
                    counted(diagram.node(widest).parents.size(), "node")),
        "let the decisions see less");
  }
  budget.require_bytes(rows * sizeof(StateId), "a strategy");
  return Witness(static_cast<std::size_t>(rows));
}

void check_strategy(const Diagram& diagram, const Witness& strategy) {
  if (const double rows = strategy_length(diagram); rows != static_cast<double>(strategy.size())) {
    throw InputError(fmt::format("the strategy has {}, and the diagram needs {:.0f}",
                                 counted(strategy.size(), "row"), rows));
  }
  for (const RuleSpan& rule : rule_spans(diagram)) {
    const Variable& decision = diagram.node(rule.decision);
    if (std::ranges::max(rule.of(strategy)) >= decision.states.size())
      throw InputError(quote(decision.name) + " has no such state");
  }
}

}  // namespace sdpn
