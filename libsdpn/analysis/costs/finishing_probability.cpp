#include "libsdpn/analysis/costs/finishing_probability.hpp"

#include <cstdint>
#include <utility>
#include <vector>

#include "libsdpn/analysis/decisions/contraction.hpp"
#include "libsdpn/analysis/decisions/relaxation.hpp"
#include "libsdpn/model/rewards.hpp"

namespace sdpn {

// Arithmetic is needed only for the states that may finish and may not.
Rational finishing_probability(const StateSpace& space, const Budget& budget) {
  const std::vector<bool> is_final = final_states(space);
  Rows<Arrow> arrows;
  for (std::uint32_t state = 0; state < is_final.size(); ++state) {
    if (is_final[state]) arrows.push({kNone, false});
    for (const MarkingGraph::Step& step : space.steps[state]) arrows.push({step.target, false});
    arrows.close_row();
  }
  const std::vector<bool> may_fail = doomed_nodes(arrows);
  if (!may_fail.front()) return 1;

  DecisionGraph graph = {std::vector<DecisionGraph::Node>(is_final.size()), {}, {{0, 0}}};
  for (std::uint32_t state = 0; state < is_final.size(); ++state) {
    for (const auto& [transition, target] : space.steps[state]) {
      if (!may_fail[state]) break;
      graph.nodes[state].moves.push_back(
          {space.net.rate(transition), kNone,
           may_fail[target] ? DecisionGraph::Link{0, target} : DecisionGraph::Link{1, kNone}});
    }
  }
  return Relaxation(contract(std::move(graph), budget), Rational(1), budget).exactly({});
}

Rational finishing_probability(const Net& net, const Finish& finish, const Witness& policy,
                               const Budget& budget, const StepWatch& watch) {
  const Net fixed = under_policy(net, policy);
  const MarkingGraph graph = markings_in_one_order(fixed, finish, budget, watch);
  return finishing_probability(space_of(fixed, finish, graph), budget);
}

}  // namespace sdpn
