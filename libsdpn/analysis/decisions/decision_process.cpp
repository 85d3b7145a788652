#include "libsdpn/analysis/decisions/decision_process.hpp"

#include <array>
#include <utility>

#include "libsdpn/model/plain.hpp"
#include "libsdpn/model/rewards.hpp"

namespace sdpn {

DecisionProcess::DecisionProcess(const Net& net, const MarkingGraph& graph, const std::vector<bool>& tracked,
                                 const Budget& budget, const Filter& filter)
    : net_(net), graph_(graph) {
  require_plain(net, "a positional policy");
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

}  // namespace sdpn
