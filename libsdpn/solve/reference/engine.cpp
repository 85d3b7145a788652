#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "libsdpn/analysis/costs/finishing.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/solve/costs/solvers.hpp"
#include "libsdpn/solve/reference/policy_iteration.hpp"
#include "libsdpn/solve/solver.hpp"
#include "libsdpn/solve/witnesses.hpp"

// The definitions and nothing else, so that the other engines and the reductions can be checked against it.
namespace sdpn {
namespace {

Rational expected_payoff(const Net& net, const Witness& policy, const Budget& budget) {
  MarkingGraph graph(net, active_transitions(net, policy));
  keep_final_counts(graph, net);
  graph.complete(budget);
  return solve_process(DecisionProcess(net, graph, rewarded_places(net), budget), Control::none, budget)
      .value;
}

// Sums the joint distribution over all assignments that agree with the evidence and the witness.
Rational probability(const BayesNet& network, const Witness& assignment, const Budget& budget) {
  const BayesQuestion& question = network.question();
  std::vector<StateId> required(network.variable_count(), kNone);
  for (const auto& [variable, state] : question.evidence) required[variable] = state;
  Rational prior = 1;
  for (std::size_t i = 0; i < question.map.size(); ++i) {
    required[question.map[i]] = assignment[i];
    if (question.objective == Objective::conditional)
      prior *= network.variable(question.map[i]).table[assignment[i]];
  }

  struct Prefix {
    std::size_t length;  // in causal order
    StateId last_state;
    Rational probability;
  };
  const std::vector<VariableId>& order = network.causal_order();
  std::vector<StateId> states(order.size());
  std::vector<Prefix> pending = {{0, 0, 1}};
  Rational total;
  for (std::size_t step = 0; !pending.empty(); ++step) {
    budget.check_at(step);
    const Prefix prefix = std::move(pending.back());
    pending.pop_back();
    if (prefix.length > 0) states[order[prefix.length - 1]] = prefix.last_state;
    if (prefix.length == order.size()) {
      total += prefix.probability;
      continue;
    }
    const VariableId next = order[prefix.length];
    const auto row = network.variable(next).row(row_at(network.variables(), network.variable(next), states));
    for (StateId state = 0; state < row.size(); ++state) {
      if (row[state].is_zero() || (required[next] != kNone && required[next] != state)) continue;
      pending.push_back({prefix.length + 1, state, prefix.probability * row[state]});
    }
  }
  return network.weighting().scale * total / prior;
}

class ReferenceSolver final : public EnumeratingSolver {
 public:
  using EnumeratingSolver::EnumeratingSolver;

 private:
  Rational value_of(const Witness& witness) override {
    if (const auto* net = std::get_if<Net>(&task().instance))
      return expected_payoff(*net, witness, task().budget);
    if (const auto* network = std::get_if<BayesNet>(&task().instance))
      return probability(*network, witness, task().budget);
    return satisfied_clauses(std::get<Cnf>(task().instance), witness);
  }
};

// No bound is known until every policy has been tried, so that is done at the outset.
class ReferenceCostSolver final : public Solver {
 public:
  explicit ReferenceCostSolver(const Task& task) : task_(task) {}

  std::optional<Outset> outset() override {
    const std::vector<Choice> choices = choices_of(task_.instance);
    Witness policy = first_witness(task_.instance);
    std::optional<Outset> best;
    std::optional<NotAllowed> first_refusal;
    do {
      try {
        Interval value = evaluate(policy, Precision::exact);
        if (!best || value.lower > best->range.lower) best = {policy, std::move(value)};
      } catch (const NotAllowed& refusal) {
        if (choices.empty()) throw;
        if (!first_refusal) first_refusal = refusal;
      }
    } while (next_witness(choices, policy));
    if (!best) throw no_policy_error(first_refusal.value());
    return best;
  }

  Interval evaluate(const Witness& witness, Precision /*precision*/) override {
    return Interval::exactly(expected_payoff(std::get<Net>(task_.instance), witness, task_.budget));
  }

  void optimise(Record& /*record*/, Precision /*precision*/) override {}

 private:
  Task task_;
};

}  // namespace

std::unique_ptr<Solver> make_reference_cost_solver(const Task& task) {
  return std::make_unique<ReferenceCostSolver>(task);
}

std::unique_ptr<Solver> make_reference_solver(const Task& task) {
  return std::make_unique<ReferenceSolver>(task);
}

}  // namespace sdpn
