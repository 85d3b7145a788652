#include "libsdpn/solve/positional.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/error.hpp>

#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/graph/process_values.hpp"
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
  if (options.on_record) options.on_record(solution);
  try {
    MarkingGraph graph(net);
    graph.complete(budget);
    const DecisionProcess process(net, graph, rewarded_places(net), budget);
    const ProcessPolicy values = (solution.engine == Engine::graph ? solve_process_as_graph : solve_process)(
        process, Control::best, budget);
    solution.rules = reached_rules(process, values);
    solution.value = Interval::exactly(values.value);
    solution.optimal = true;
  } catch (const LimitError& error) {
    solution.limit = error.what();
  }
  solution.upper_bound = solution.value.upper;
  if (net.threshold() && solution.optimal) solution.exceeds = solution.upper_bound > *net.threshold();
  return solution;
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
  graph.complete(budget);
  const DecisionProcess process(net, graph, std::vector<bool>(net.place_count(), true), budget, obey);
  return solve_process_as_graph(process, Control::none, budget).value;
}

}  // namespace sdpn
