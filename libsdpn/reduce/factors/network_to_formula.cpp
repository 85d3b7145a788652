// A variable of k states becomes k - 1 literals, of which the j-th says "the state is at least j". In each
// row of its table, a biased coin decides whether a state that has been reached is also left for the next.
// Only one row applies at a time, so rows share their coins. Where the state is given, by evidence or by
// choice, one coin a row must come up true, with the probability of that state.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <map>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/reduce/factors/counting.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

class NetworkEncoder {
 public:
  NetworkEncoder(const BayesNet& network, const Budget& budget)
      : network_(network),
        budget_(budget),
        observed_(network.variable_count(), kNone),
        at_least_(network.variable_count()) {}

  CountingFormula build() && {
    const BayesQuestion& question = network_.question();
    formula_.scale = network_.weighting().scale;
    for (const auto& [id, state] : question.evidence) observed_[id] = state;
    for (const VariableId id : question.map) add_ladder(id, Quantifier::chosen);
    const std::vector<bool> relevant = relevant_variables(network_);
    for (const VariableId id : network_.causal_order()) {
      if (!relevant[id]) continue;
      if (std::ranges::binary_search(question.map, id)) {
        add_choice(id);
      } else if (observed_[id] != kNone) {
        add_likelihood(id);
      } else {
        add_chance(id);
      }
    }
    if (formula_.scale < 1) require({}, std::exchange(formula_.scale, 1));
    return std::move(formula_);
  }

 private:
  using Clause = std::vector<Literal>;

  Literal add_variable(CountedVariable variable) {
    formula_.variables.push_back(std::move(variable));
    return formula_.clauses.add_variable();
  }

  // The variable stands for the less likely side, whose rounded probability loses no digits to a run of
  // nines.
  Literal coin(const Rational& probability) {
    Literal& literal = coins_[probability];
    if (literal != 0) return literal;
    const Rational rest = 1 - probability;
    return literal = probability <= rest ? add_variable({Quantifier::summed, rest, probability})
                                         : -add_variable({Quantifier::summed, probability, rest});
  }

  // Some solvers abort at an empty clause, or at two unit clauses that contradict each other. A new variable
  // spreads such a clause over longer ones.
  void add_clause(Clause clause, std::initializer_list<Literal> more = {}) {
    append(clause, more);
    if (clause.empty()) {
      clause = {add_variable({Quantifier::inner})};
      formula_.clauses.add_clause(Clause{-clause.front()});
      units_.insert(-clause.front());
    }
    if (clause.size() == 1 && units_.contains(-clause.front())) {
      clause.push_back(add_variable({Quantifier::inner}));
      formula_.clauses.add_clause(Clause{clause.front(), -clause.back()});
    }
    if (clause.size() == 1) units_.insert(clause.front());
    formula_.clauses.add_clause(clause);
  }

  void add_ladder(VariableId id, Quantifier quantifier) {
    std::vector<Literal>& steps = at_least_[id];
    for (std::size_t state = 1; state < network_.variable(id).states.size(); ++state) {
      steps.push_back(add_variable({quantifier}));
      if (state > 1) add_clause({-steps[state - 1], steps[state - 2]});
    }
  }

  // Adds the literals of "the variable has another state". False if the evidence says that it has.
  bool add_unless(VariableId id, StateId state, Clause& clause) const {
    if (observed_[id] != kNone) return observed_[id] == state;
    if (state > 0) clause.push_back(-at_least_[id][state - 1]);
    if (state < at_least_[id].size()) clause.push_back(at_least_[id][state]);
    return true;
  }

  // Visits the rows that the evidence allows, each with the clause that says that it does not apply.
  template <class Visit>
  void for_each_row(const Variable& variable, const Visit& visit) {
    const std::vector<std::uint32_t> sizes = parent_sizes(network_.variables(), variable);
    std::vector<StateId> setting(sizes.size());
    for (std::size_t row = 0; row < variable.row_count(); ++row, next_setting(setting, sizes)) {
      budget_.check_at(row);
      Clause elsewhere;
      std::size_t parent = 0;
      while (parent < sizes.size() && add_unless(variable.parents[parent], setting[parent], elsewhere))
        ++parent;
      if (parent == sizes.size()) visit(variable.row(row), elsewhere);
    }
    coins_.clear();
  }

  void require(Clause unless, const Rational& probability) {
    if (probability == 1) return;
    if (!probability.is_zero()) unless.push_back(coin(probability));
    add_clause(std::move(unless));
  }

  void add_likelihood(VariableId id) {
    for_each_row(network_.variable(id), [&](std::span<const Rational> row, const Clause& elsewhere) {
      for (StateId state = 0; state < row.size(); ++state) {
        if (Clause unless = elsewhere; add_unless(id, state, unless)) require(std::move(unless), row[state]);
      }
    });
  }

  void add_choice(VariableId id) {
    const std::vector<Rational>& table = network_.variable(id).table;
    if (network_.question().objective == Objective::conditional) {
      for (StateId state = 0; state < table.size(); ++state) {
        if (Clause other; table[state].is_zero() && add_unless(id, state, other))
          add_clause(std::move(other));
      }
    } else if (std::ranges::count(table, table.front()) == std::ssize(table) &&
               formula_.scale * table.front() >= 1) {
      formula_.scale *= table.front();
    } else {
      add_likelihood(id);
    }
  }

  void add_chance(VariableId id) {
    const Variable& variable = network_.variable(id);
    if (variable.table.size() == 2 && variable.states.size() == 2 && !contains(variable.table, 0)) {
      at_least_[id] = {coin(variable.table[1])};
      coins_.clear();
      return;
    }
    add_ladder(id, Quantifier::inner);
    const std::vector<Literal>& steps = at_least_[id];
    // The steps of one row must be independent, so each has its own coins.
    std::vector<std::map<Rational, Literal>> coins_of_step(steps.size());
    for_each_row(variable, [&](std::span<const Rational> row, const Clause& elsewhere) {
      Rational left = 1;
      for (StateId state = 0; state < steps.size() && !left.is_zero(); left -= row[state++]) {
        Clause unless = elsewhere;
        if (state > 0) unless.push_back(-steps[state - 1]);
        if (row[state].is_zero() || row[state] == left) {
          add_clause(std::move(unless), {row[state].is_zero() ? steps[state] : -steps[state]});
          continue;
        }
        coins_.swap(coins_of_step[state]);
        const Literal stays = coin(row[state] / left);
        coins_.swap(coins_of_step[state]);
        add_clause(unless, {-stays, -steps[state]});
        add_clause(std::move(unless), {stays, steps[state]});
      }
    });
  }

  const BayesNet& network_;
  const Budget& budget_;
  CountingFormula formula_;
  std::set<Literal> units_;
  std::vector<StateId> observed_;
  std::vector<std::vector<Literal>> at_least_;  // per variable, for its states from 1 on
  std::map<Rational, Literal> coins_;           // of the table at hand, by their probability
};

}  // namespace

CountingFormula formula_of(const BayesNet& network, const Budget& budget) {
  return NetworkEncoder(network, budget).build();
}

}  // namespace sdpn
