// A network as a decision network: its one utility is the scale times the indicators of the evidence.
#include <algorithm>
#include <cstddef>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/lowering/decision_network.hpp"
#include "libsdpn/model/rows_of_tables.hpp"

namespace sdpn::solving {
namespace {

// A MAP variable becomes a decision. For the joint objective its table becomes a factor of the utility.
class BayesLowering {
 public:
  BayesLowering(const BayesNet& network, const Witness* fixed)
      : network_(network), question_(network.question()), node_of_(network.variable_count(), kNone) {
    for (std::size_t i = 0; i < question_.map.size(); ++i) {
      const Variable& variable = network.variable(question_.map[i]);
      std::vector<StateId>& states = offered_.emplace_back(indices(variable.states.size()));
      std::erase_if(states, [&](StateId state) {
        if (fixed != nullptr) return state != (*fixed)[i];
        return question_.objective == Objective::conditional && variable.table[state].is_zero();
      });
    }
  }

  DecisionNetwork build() && {
    const std::vector<bool> relevant = relevant_variables(network_);
    for (const VariableId id : network_.causal_order()) {
      if (relevant[id] && !is_map(id)) add_chance(id);
    }
    Utility utility = {network_.weighting().scale, {}};
    for (const auto& [id, state] : question_.evidence) {
      ExactTable& indicator = utility.factors.emplace_back(ExactTable{{node_of_[id]}, {}});
      indicator.values.resize(network_.variable(id).states.size());
      indicator.values[state] = 1;
    }
    std::vector<Var> decisions;
    for (const VariableId id : question_.map) {
      decisions.push_back(node(id));
      if (question_.objective == Objective::conditional) continue;
      ExactTable table = table_of(id, scope_of(id));
      if (std::ranges::count(table.values, table.values.front()) == std::ssize(table.values)) {
        utility.weight *= table.values.front();
      } else {
        utility.factors.push_back(std::move(table));
      }
    }
    result_.utilities.push_back(std::move(utility));
    result_.witness_of = [decisions, offered = std::move(offered_)](const DecisionNetwork& /*lowered*/,
                                                                    const Assignment& values) {
      Witness witness;
      for (std::size_t i = 0; i < decisions.size(); ++i) witness.push_back(offered[i][values[decisions[i]]]);
      return witness;
    };
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool is_map(VariableId id) const { return std::ranges::binary_search(question_.map, id); }

  [[nodiscard]] const std::vector<StateId>& offered(VariableId id) const {
    return offered_[static_cast<std::size_t>(std::ranges::lower_bound(question_.map, id) -
                                             question_.map.begin())];
  }

  // Chance variables exist by now; a decision is added when it is first needed.
  Var node(VariableId id) {
    if (node_of_[id] == kNone) node_of_[id] = result_.add(count_of(offered(id)), {});
    return node_of_[id];
  }

  std::vector<Var> scope_of(VariableId id) {
    std::vector<Var> scope;
    for (const VariableId parent : network_.variable(id).parents) scope.push_back(node(parent));
    scope.push_back(is_map(id) ? node(id) : result_.next_variable());
    return scope;
  }

  // Keeps only the states that the decisions offer.
  [[nodiscard]] ExactTable table_of(VariableId id, std::vector<Var> scope) const {
    std::vector<VariableId> family = network_.variable(id).parents;
    family.push_back(id);
    std::vector<Rational> values = network_.variable(id).table;
    std::size_t stride = 1;
    for (auto member = family.rbegin(); member != family.rend(); ++member) {
      std::size_t size = network_.variable(*member).states.size();
      if (is_map(*member) && offered(*member).size() < size) {
        std::vector<Rational> kept;
        for (std::size_t block = 0; block < values.size(); block += stride * size) {
          for (const StateId state : offered(*member))
            append(kept, std::span(values).subspan(block + state * stride, stride));
        }
        values = std::move(kept);
        size = offered(*member).size();
      }
      stride *= size;
    }
    return {std::move(scope), std::move(values)};
  }

  void add_chance(VariableId id) {
    ExactTable table = table_of(id, scope_of(id));
    node_of_[id] = result_.add(count_of(network_.variable(id).states), {std::move(table)});
  }

  const BayesNet& network_;
  const BayesQuestion& question_;
  std::vector<std::vector<StateId>> offered_;  // per MAP variable
  std::vector<Var> node_of_;
  DecisionNetwork result_;
};

}  // namespace

DecisionNetwork lower(const BayesNet& network, const Witness* fixed) {
  return BayesLowering(network, fixed).build();
}

}  // namespace sdpn::solving
