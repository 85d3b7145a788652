// A positional policy lets each state set the controls for itself, so its optimum is the relaxation of the
// process with every control open. A step gains what it adds to the payoff, and staying gains nothing.
#include "libsdpn/solve/graph/process_values.hpp"

#include <cstdint>
#include <utility>
#include <vector>

#include "libsdpn/analysis/decisions/relaxation.hpp"
#include "libsdpn/model/rewards.hpp"

namespace sdpn {

ProcessPolicy solve_process_as_graph(const DecisionProcess& process, Control control, const Budget& budget) {
  const Net& net = process.net();
  DecisionGraph graph = {std::vector<DecisionGraph::Node>(process.size()), {}, {{process.payoff(0), 0}}};
  for (std::uint32_t state = 0; state < process.size(); ++state) {
    budget.check_at(state);
    for (const auto& [transition, target] : process.steps(state)) {
      if (target == state) continue;
      const bool is_optional = control == Control::best && net.is_controllable(transition);
      graph.nodes[state].moves.push_back({net.rate(transition),
                                          is_optional ? transition : kNone,
                                          {process.payoff(target) - process.payoff(state), target}});
    }
  }
  const std::vector<std::uint32_t> node_of = sort_by_components(graph);
  Relaxation relaxation(std::move(graph), reward_span(net), budget);
  if (!relaxation.controls().empty()) relaxation.roughly(relaxation.all_open());

  ProcessPolicy result = {relaxation.exactly(relaxation.all_open()), {}};
  for (std::uint32_t state = 0; state < process.size(); ++state) {
    auto move = relaxation.moves(node_of[state]).begin();
    std::vector<bool>& enabled = result.enabled.emplace_back();
    for (const DecisionProcess::Step& step : process.steps(state))
      enabled.push_back(step.target == state || (move++)->taken);
  }
  return result;
}

}  // namespace sdpn
