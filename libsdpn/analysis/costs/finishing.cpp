// A run finishes with probability 1 exactly if it can reach no state from which no final one can be reached.
// That depends on which transitions are active, and not on their rates.
//
// A free cell (see slice.cpp) that is enabled stays so until it fires, and no final marking enables one. So
// it may fire first, and a run that is held up there, by a policy or in a loop, would not have finished in
// any other order either.
#include "libsdpn/analysis/costs/finishing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "libsdpn/analysis/decisions/slice.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kOnePolicy = "runs must finish, but ";

// A final state has one arrow, which leaves.
std::vector<bool> doomed_states(const Steps& steps, const std::vector<bool>& is_final,
                                const Switches& switches) {
  Rows<Arrow> arrows;
  for (std::uint32_t state = 0; state < steps.size(); ++state) {
    if (is_final[state]) arrows.push({kNone, false});
    for (const auto& [transition, target] : steps[state]) {
      if (switches[transition] != 1) arrows.push({target, switches[transition] == kNone});
    }
    arrows.close_row();
  }
  return doomed_nodes(arrows);
}

// With every step active.
NotAllowed stuck_error(const StateSpace& space, const std::vector<bool>& is_final) {
  const Net& net = space.net;
  const std::vector<std::uint32_t> trap_of =
      end_components(arrows_of(space.steps, first_switches(net, false)));
  const Run run = shortest_run(
      space.steps, 0, [&](std::uint32_t state) { return trap_of[state] != kNone && !is_final[state]; });
  const std::string lead = std::string(kOnePolicy) + describe_lead(net, run.transitions);
  if (space.steps[run.end].empty()) {
    const Marking marking = space.finish.counted_part(space.marking(run.end));
    const FiringRule rule(net);
    const std::optional<PlaceId> stranded = space.finish.stranded_place(marking, rule);
    if (stranded && !rule.enabled(marking).empty())
      return NotAllowed(fmt::format("{}a token is stuck on {}", lead, quote(net.place_id(*stranded))));
    return NotAllowed(fmt::format("{}a run is stuck in the marking {{{}}}", lead,
                                  abridged_list(describe_marking(net, marking))));
  }
  const MarkingGraph::Step first = space.steps[run.end].front();
  std::vector<TransitionId> loop = {first.transition};
  append(loop, shortest_run(space.steps, first.target, [&](std::uint32_t state) {
                 return state == run.end;
               }).transitions);
  return NotAllowed(fmt::format("{}a run never leaves the loop {}", lead, describe_activities(net, loop)));
}

NotAllowed refusal(const StateSpace& space, const std::vector<bool>& is_final, bool has_choices) {
  const NotAllowed first = stuck_error(space, is_final);
  return has_choices ? no_policy_error(first) : first;
}

// An open control that leads to a doomed state from one that a finishing run can reach.
std::optional<TransitionId> risky_control(const Steps& steps, const Switches& switches,
                                          const std::vector<bool>& doomed) {
  const Steps active = steps_under(steps, switches);
  const std::vector<bool> reached = reached_states(active, doomed);
  for (std::uint32_t state = 0; state < active.size(); ++state) {
    for (const auto& [transition, target] : active[state]) {
      if (reached[state] && doomed[target]) return transition;
    }
  }
  return std::nullopt;
}

}  // namespace

MarkingGraph markings_in_one_order(const Net& net, const Finish& finish, const Budget& budget,
                                   const StepWatch& watch) {
  Slicer slicer(net);
  slicer.start_at(initial_marking(net));
  const Slice slice = slicer.slice_around(indices(net.transition_count()));
  std::vector<std::uint32_t> rank(net.transition_count(), kNone);  // of the free transitions
  for (std::uint32_t position = 0; position < slicer.firing_order().size(); ++position) {
    const TransitionId transition = slicer.firing_order()[position];
    if (slice.roles[transition] == Slice::Role::free) rank[transition] = position;
  }
  const FiringRule rule(net);
  MarkingGraph graph(net);
  graph.set_caps(finish.caps(0));
  graph.cap_sinks();
  graph.complete(budget, watch, [&](const Marking& marking, std::vector<TransitionId>& enabled) {
    // Else the markings would record every combination of the parallel branches that are stuck.
    if (enabled.empty() || finish.stranded_place(marking, rule)) return enabled.clear();
    const TransitionId first = std::ranges::min(enabled, {}, [&](TransitionId each) { return rank[each]; });
    if (rank[first] == kNone) return;
    std::erase_if(enabled, [&](TransitionId each) { return slicer.cell_of(each) != slicer.cell_of(first); });
  });
  return graph;
}

std::vector<bool> final_states(const StateSpace& space) {
  std::vector<bool> is_final(space.steps.size());
  for (std::uint32_t state = 0; state < is_final.size(); ++state)
    is_final[state] = space.steps[state].empty() && space.finish.is_final(space.marking(state));
  return is_final;
}

std::vector<bool> states_of_finishing_runs(const StateSpace& space, bool controls_are_open) {
  const std::vector<bool> is_final = final_states(space);
  const Switches switches = first_switches(space.net, controls_are_open);
  const std::vector<bool> doomed = doomed_states(space.steps, is_final, switches);
  if (doomed.front()) throw refusal(space, is_final, contains(switches, kNone));
  return reached_states(space.steps, doomed);
}

// Depth first. Where each state may choose for itself and still cannot avoid its doom, no policy can. Where
// no open control leads to doom, they may all stay on.
Witness finishing_policy(const StateSpace& space, const Budget& budget) {
  const std::vector<bool> is_final = final_states(space);
  const Switches all_open = first_switches(space.net, true);
  for (std::vector<Switches> pending = {all_open}; !pending.empty();) {
    budget.check();
    Switches switches = std::move(pending.back());
    pending.pop_back();
    const std::vector<bool> doomed = doomed_states(space.steps, is_final, switches);
    if (doomed.front()) continue;
    const std::optional<TransitionId> risky = risky_control(space.steps, switches, doomed);
    if (!risky) {
      Witness policy;
      for (const TransitionId control : space.net.controllable_transitions())
        policy.push_back(switches[control] == 1 ? 1 : 0);
      return policy;
    }
    for (const std::uint32_t setting : {0U, 1U}) {
      switches[*risky] = setting;
      pending.push_back(switches);
    }
  }
  throw refusal(space, is_final, contains(all_open, kNone));
}

Witness finishing_policy(const Net& net, const Budget& budget, const StepWatch& watch) {
  const Finish finish = require_finish(net);
  const MarkingGraph graph = markings_in_one_order(net, finish, budget, watch);
  return finishing_policy(space_of(net, finish, graph), budget);
}

NotAllowed no_policy_error(const NotAllowed& first) {
  return NotAllowed(fmt::format("no policy lets every run finish; with nothing deactivated, {}",
                                std::string_view(first.what()).substr(kOnePolicy.size())));
}

}  // namespace sdpn
