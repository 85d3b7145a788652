// A formula's net holds its clauses multiplied out, where no solver can see them. They are taken from the
// formula if that is at hand, and else recovered from the rewards.
#include "libsdpn/reduce/kit/policy_clauses.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <variant>
#include <vector>

#include "libsdpn/factors/clauses/posiform.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/reduce/kit/three_literals.hpp"

namespace sdpn {
namespace {

solving::WeightedClauses clauses_of_formula(const Cnf& formula) {
  const ThreeLiterals split(formula);
  solving::WeightedClauses clauses;
  clauses.variable_count = split.formula().variable_count();
  clauses.constant = formula.clause_count();
  for (std::uint32_t index = 0; index < split.formula().clause_count(); ++index)
    clauses.add(split.formula().clause(index), 1);
  return clauses;
}

std::optional<solving::WeightedClauses> clauses_of_net(const Cells& cells, const Budget& budget) {
  constexpr std::size_t kMostControls = 4;
  const Net& net = cells.net();
  for (CellId cell = 0; cell < cells.size(); ++cell) {
    if (cells.transitions(cell).size() > 1 ||
        std::ranges::any_of(cells.inputs(cell), [&](const Arc& arc) { return net.tokens(arc.place) == 0; }))
      return std::nullopt;
  }
  const std::vector<TransitionId> controls = net.controllable_transitions();
  std::vector<solving::ExactTable> tables;
  for (const Reward& reward : net.rewards()) {
    solving::ExactTable table;
    bool is_reachable = true;
    for (const PlaceId place : reward.places) {
      if (net.tokens(place) > 0) continue;
      // All transitions can fire together, so a place has at most one producer.
      const auto producers = cells.producers(place);
      is_reachable = is_reachable && !producers.empty();
      if (!producers.empty() && net.is_controllable(producers.front()))
        table.scope.push_back(position_in_sorted(controls, producers.front()));
    }
    if (!is_reachable) continue;
    sort_unique(table.scope);
    if (table.scope.size() > kMostControls) return std::nullopt;
    table.values.resize(std::size_t{1} << table.scope.size());
    table.values.front() = reward.value;
    tables.push_back(std::move(table));
  }
  solving::WeightedClauses clauses = solving::to_clauses(count_of(controls), tables, budget);
  budget.check();  // a search that was cut short would give other bytes
  return clauses;
}

}  // namespace

std::optional<solving::WeightedClauses> policy_clauses(const Cells& cells, const Instance* origin,
                                                       const Budget& budget) {
  if (const auto* formula = std::get_if<Cnf>(origin)) return clauses_of_formula(*formula);
  return clauses_of_net(cells, budget);
}

}  // namespace sdpn
