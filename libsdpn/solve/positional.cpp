#include "libsdpn/solve/positional.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/error.hpp>

#include "libsdpn/analysis/costs/finishing_probability.hpp"
#include "libsdpn/analysis/decisions/process_values.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/reference/policy_iteration.hpp"

namespace sdpn {
namespace {

std::vector<PolicyRule> reached_rules(const DecisionProcess& process, const ProcessPolicy& values) {
  std::vector<PolicyRule> rules;
  std::vector<bool> reached(process.size());
  std::vector<std::uint32_t> queue = {0};
  reached[0] = true;
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const std::uint32_t state = queue[next];
    const auto steps = process.steps(state);
    std::vector<TransitionId> deactivated;
    bool has_choice = false;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      has_choice = has_choice || process.net().is_controllable(steps[i].transition);
      if (!values.enabled[state][i]) {
        deactivated.push_back(steps[i].transition);
      } else if (!reached[steps[i].target]) {
        reached[steps[i].target] = true;
        queue.push_back(steps[i].target);
      }
    }
    std::ranges::sort(deactivated);
    if (has_choice)
      rules.push_back({{process.marking(state), to_vector(process.seen(state))}, std::move(deactivated)});
  }
  return rules;
}

}  // namespace

Solution best_positional_policy(const Net& net, const SolveOptions& options, const Budget& budget) {
  Solution solution;
  solution.engine = options.engine == Engine::reference ? Engine::reference : Engine::graph;
  solution.value = reward_range(net);
  solution.upper_bound = solution.value.upper;
  if (options.on_record && is_plain(net)) options.on_record(solution);
  try {
    MarkingGraph graph(net);
    keep_final_counts(graph, net);
    graph.complete(budget);
    const DecisionProcess process(net, graph, rewarded_places(net), budget);
    const ProcessPolicy values = (solution.engine == Engine::graph ? solve_process_as_graph : solve_process)(
        process, Control::best, budget);
    solution.rules = reached_rules(process, values);
    solution.value = Interval::exactly(values.value);
    solution.optimal = true;
  } catch (const LimitError& error) {
    if (!is_plain(net)) throw;
    solution.limit = error.what();
  }
  solution.upper_bound = solution.value.upper;
  if (net.threshold() && solution.optimal) solution.exceeds = solution.upper_bound > *net.threshold();
  return solution;
}

// The rules may know only whether a place that nothing consumes is marked, and not how often.
Rational finishing_probability(const Net& net, const Finish& finish, std::span<const PolicyRule> rules,
                               const Budget& budget) {
  std::map<Situation, const PolicyRule*> rule_for;
  for (const PolicyRule& rule : rules) rule_for[rule.situation] = &rule;
  const FiringRule firing(net);
  const auto obey = [&](const Marking& marking, std::span<const PlaceId> seen,
                        std::vector<DecisionProcess::Step>& steps) {
    Situation situation = {marking, to_vector(seen)};
    if (!rule_for.contains(situation)) {
      for (auto& [place, tokens] : situation.marking) tokens = firing.is_consumed(place) ? tokens : 1;
    }
    const auto rule = rule_for.find(situation);
    if (rule == rule_for.end()) return;
    std::erase_if(steps,
                  [&](const auto& step) { return contains(rule->second->deactivated, step.transition); });
  };
  MarkingGraph graph(net);
  graph.set_caps(finish.caps(1));
  graph.complete(budget);
  const DecisionProcess process(net, graph, rewarded_places(net), budget, obey);
  return finishing_probability(space_of(net, finish, process), budget);
}

Rational evaluate_positional(const Net& net, const PositionalPolicy& policy, const Budget& budget) {
  using Step = DecisionProcess::Step;
  const auto obey = [&](const Marking& marking, std::span<const PlaceId> seen, std::vector<Step>& steps) {
    for (const TransitionId transition : policy({marking, to_vector(seen)})) {
      if (transition >= net.transition_count() || !net.is_controllable(transition)) {
        throw InputError("the policy deactivates a transition that is not controllable");
      }
      std::erase_if(steps, [&](const Step& step) { return step.transition == transition; });
    }
  };
  MarkingGraph graph(net);
  keep_final_counts(graph, net);
  graph.complete(budget);
  const DecisionProcess process(net, graph, std::vector<bool>(net.place_count(), true), budget, obey);
  return solve_process_as_graph(process, Control::none, budget).value;
}

}  // namespace sdpn
