#include "libsdpn/analysis/costs/steps.hpp"

#include <algorithm>
#include <cstddef>
#include <stdexcept>

#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {

Switches first_switches(const Net& net, bool controls_are_open) {
  Switches switches(net.transition_count(), 0);
  for (const TransitionId control : net.controllable_transitions())
    switches[control] = controls_are_open ? kNone : 0;
  return switches;
}

Steps steps_under(const Steps& steps, const Switches& switches) {
  Steps active;
  for (std::uint32_t state = 0; state < steps.size(); ++state) {
    for (const MarkingGraph::Step& step : steps[state]) {
      if (step.transition == kNone || switches[step.transition] != 1) active.push(step);
    }
    active.close_row();
  }
  return active;
}

Rows<Arrow> arrows_of(const Steps& steps, const Switches& switches) {
  Rows<Arrow> arrows;
  for (std::uint32_t state = 0; state < steps.size(); ++state) {
    for (const auto& [transition, target] : steps[state]) {
      if (transition != kNone) arrows.push({target, switches[transition] == kNone});
    }
    arrows.close_row();
  }
  return arrows;
}

std::vector<bool> reached_states(const Steps& steps, const std::vector<bool>& avoided) {
  std::vector<Edge> edges;
  for (std::uint32_t state = 0; state < steps.size(); ++state) {
    for (const auto& [transition, target] : steps[state]) {
      if (target != kNone && (avoided.empty() || !avoided[target])) edges.emplace_back(state, target);
    }
  }
  return reachable(steps.size(), edges, {0});
}

Run shortest_run(const Steps& steps, std::uint32_t start, const std::function<bool(std::uint32_t)>& is_goal) {
  std::vector<MarkingGraph::Step> way_back(steps.size(), {kNone, kNone});
  way_back[start].target = start;
  std::vector<std::uint32_t> queue = {start};
  for (std::size_t next = 0; next < queue.size(); ++next) {
    if (is_goal(queue[next])) {
      Run run = {{}, queue[next]};
      for (std::uint32_t state = run.end; state != start; state = way_back[state].target)
        run.transitions.push_back(way_back[state].transition);
      std::erase(run.transitions, kNone);
      std::ranges::reverse(run.transitions);
      return run;
    }
    for (const auto& [transition, target] : steps[queue[next]]) {
      if (target == kNone || way_back[target].target != kNone) continue;
      way_back[target] = {transition, queue[next]};
      queue.push_back(target);
    }
  }
  throw std::logic_error("no run leads to the state that was found");
}

std::string describe_activities(const Net& net, std::span<const TransitionId> transitions) {
  std::vector<std::string> names;
  for (const TransitionId transition : transitions) {
    const NodeLook& look = net.transition_look(transition);
    names.push_back(quote(look.label.empty() || look.invisible ? net.transition_id(transition) : look.label));
  }
  return abridged_list(names);
}

std::string describe_lead(const Net& net, std::span<const TransitionId> run) {
  return run.empty() ? "" : "after " + describe_activities(net, run) + ", ";
}

}  // namespace sdpn
