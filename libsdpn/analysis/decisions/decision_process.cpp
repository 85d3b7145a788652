#include "libsdpn/analysis/decisions/decision_process.hpp"

#include <array>
#include <utility>

#include "libsdpn/analysis/costs/endless.hpp"
#include "libsdpn/analysis/costs/finishing.hpp"
#include "libsdpn/model/rewards.hpp"

namespace sdpn {
namespace {

template <class States>
std::vector<bool> usable_among(const Net& net, const States& states, Control control, const Budget& budget) {
  if (net.must_finish()) {
    const Finish finish = require_finish(net);
    return states_of_finishing_runs(space_of(net, finish, states), control == Control::best);
  }
  refuse_endless_costs(net, states.all_steps(), first_switches(net, control == Control::best),
                       PolicyKind::positional, budget);
  return std::vector<bool>(states.size(), true);
}

}  // namespace

DecisionProcess::DecisionProcess(const Net& net, const MarkingGraph& graph, const std::vector<bool>& tracked,
                                 const Budget& budget, const Filter& filter)
    : net_(net), graph_(graph) {
  std::vector<PlaceId> initial;
  for (const auto& [place, tokens] : graph.marking(0)) {
    if (tracked[place]) initial.push_back(place);
  }
  state_of(0, std::move(initial));
  for (std::uint32_t state = 0; state < size(); ++state) {
    budget.check_at(state);
    std::vector<Step> steps = to_vector(graph.steps(states_[state][0]));
    if (filter) filter(marking(state), seen(state), steps);
    for (const Step& step : steps) {
      std::vector<PlaceId> after = to_vector(seen(state));
      for (const Arc& arc : net.outputs(step.transition)) {
        if (tracked[arc.place]) after.push_back(arc.place);
      }
      steps_.push({step.transition, state_of(step.target, std::move(after))});
    }
    steps_.close_row();
  }
}

std::uint32_t DecisionProcess::state_of(MarkingId marking, std::vector<PlaceId> seen) {
  sort_unique(seen);
  const auto set = seen_sets_.intern(seen);
  if (set.is_new) payoffs_.push_back(sdpn::payoff(net_, seen));
  return states_.intern(std::array{marking, set.index}).index;
}

void keep_final_counts(MarkingGraph& graph, const Net& net) {
  if (net.must_finish()) graph.set_caps(require_finish(net).caps(1));
}

std::vector<bool> usable_states(const DecisionProcess& process, Control control, const Budget& budget) {
  return usable_among(process.net(), process, control, budget);
}

std::vector<bool> usable_states(const Net& net, const MarkingGraph& graph, Control control,
                                const Budget& budget) {
  return usable_among(net, graph, control, budget);
}

}  // namespace sdpn
