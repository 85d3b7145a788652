// A positional policy lets each state set the controls for itself, so its optimum is the relaxation of the
// process with every control open. A step gains what it adds to the payoff, less its cost, and staying gains
// nothing.
#include "libsdpn/analysis/decisions/process_values.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "libsdpn/analysis/costs/endless.hpp"
#include "libsdpn/analysis/decisions/relaxation.hpp"

namespace sdpn {
namespace {

Steps enabled_steps(const Steps& steps, const std::vector<std::vector<bool>>& enabled) {
  Steps chosen;
  for (std::uint32_t state = 0; state < steps.size(); ++state) {
    for (std::size_t step = 0; step < steps[state].size(); ++step) {
      if (enabled[state][step]) chosen.push(steps[state][step]);
    }
    chosen.close_row();
  }
  return chosen;
}

}  // namespace

StateValues best_state_values(const Net& net, const Steps& steps, const std::vector<bool>& usable,
                              Control control, const StepGain& gain_of, const Budget& budget) {
  const auto node_for = [&](std::uint32_t state) { return steps[state].empty() ? kNone : state; };
  const auto idling = net.must_finish() ? DecisionGraph::Idling::forbidden : DecisionGraph::Idling::allowed;
  DecisionGraph graph = {
      std::vector<DecisionGraph::Node>(steps.size(), {{}, {}, false, idling}), {}, {{0, node_for(0)}}};
  StateValues result = {std::vector<Rational>(steps.size()), {}, {}};
  Rows<std::size_t> step_of_move;
  Rational largest;
  for (std::uint32_t state = 0; state < steps.size(); ++state) {
    budget.check_at(state);
    std::vector<bool>& enabled = result.enabled.emplace_back();
    for (const MarkingGraph::Step& step : steps[state]) {
      enabled.push_back(usable[state] && usable[step.target]);
      Rational gain = gain_of(state, step);
      if (!enabled.back() || (step.target == state && gain.is_zero())) continue;
      largest = std::max(largest, gain.abs());
      const bool is_optional = control == Control::best && net.is_controllable(step.transition);
      step_of_move.push(enabled.size() - 1);
      graph.nodes[state].moves.push_back({net.rate(step.transition),
                                          is_optional ? step.transition : kNone,
                                          {std::move(gain), node_for(step.target)}});
    }
    step_of_move.close_row();
  }
  const std::vector<std::uint32_t> node_of = sort_by_components(graph);
  // Floating point only gives the exact computation its start, so it needs a unit and no bound.
  Relaxation relaxation(std::move(graph), largest, budget);
  if (!relaxation.controls().empty()) relaxation.roughly(relaxation.all_open());
  relaxation.exactly(relaxation.all_open());
  for (std::uint32_t state = 0; state < steps.size(); ++state) {
    if (node_of[state] == kNone) continue;
    result.values[state] = relaxation.exact_value(node_of[state]);
    auto move = relaxation.moves(node_of[state]).begin();
    for (const std::size_t step : step_of_move[state]) result.enabled[state][step] = (move++)->taken;
  }
  if (relaxation.runaway()) result.runaway = enabled_steps(steps, result.enabled);
  return result;
}

ProcessPolicy solve_process_as_graph(const DecisionProcess& process, Control control, const Budget& budget) {
  const Net& net = process.net();
  const auto gain_of = [&](std::uint32_t state, const MarkingGraph::Step& step) {
    return process.payoff(step.target) - process.payoff(state) - net.cost(step.transition);
  };
  StateValues best = best_state_values(net, process.all_steps(), usable_states(process, control, budget),
                                       control, gain_of, budget);
  if (best.runaway) throw endless_gain_error(net, *best.runaway);
  return {process.payoff(0) + best.values.front(), std::move(best.enabled)};
}

}  // namespace sdpn
