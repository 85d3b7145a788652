// A run pays for ever exactly if it can reach a bottom component with a costly step. If each state may choose
// for itself, every end component can be made one. A constant policy must agree with itself, so the open
// controls of such a component are set one by one, until it is closed or gone. The other controls stay on,
// which only helps to reach it.
#include "libsdpn/analysis/costs/endless.hpp"

#include <fmt/format.h>

#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include <sdpn/error.hpp>

namespace sdpn {
namespace {

// A costly step within an end component.
struct CostlyStep {
  std::uint32_t from;
  MarkingGraph::Step step;
};

std::optional<CostlyStep> costly_step_in_trap(const Net& net, const Steps& steps,
                                              const std::vector<std::uint32_t>& trap_of) {
  const std::vector<bool> reached = reached_states(steps);
  for (std::uint32_t state = 0; state < steps.size(); ++state) {
    if (!reached[state] || trap_of[state] == kNone) continue;
    for (const MarkingGraph::Step& step : steps[state]) {
      if (step.transition != kNone && step.target != kNone && trap_of[step.target] == trap_of[state] &&
          !net.cost(step.transition).is_zero())
        return CostlyStep{state, step};
    }
  }
  return std::nullopt;
}

// Without the steps that leave the trap, and with their transitions.
std::pair<Steps, std::vector<TransitionId>> closed(const Steps& steps,
                                                   const std::vector<std::uint32_t>& trap_of,
                                                   std::uint32_t trap) {
  Steps inside;
  std::vector<TransitionId> exits;
  for (std::uint32_t state = 0; state < steps.size(); ++state) {
    for (const MarkingGraph::Step& step : steps[state]) {
      if (trap_of[state] != trap || step.transition == kNone) continue;
      if (step.target != kNone && trap_of[step.target] == trap) {
        inside.push(step);
      } else {
        exits.push_back(step.transition);
      }
    }
    inside.close_row();
  }
  sort_unique(exits);
  return {std::move(inside), std::move(exits)};
}

std::string describe_loop(const Net& net, const Steps& inside, const CostlyStep& costly) {
  std::vector<TransitionId> loop = {costly.step.transition};
  append(loop, shortest_run(inside, costly.step.target, [&](std::uint32_t state) {
                 return state == costly.from;
               }).transitions);
  return describe_activities(net, loop);
}

InputError endless_cost_error(const Net& net, const Steps& steps, const Steps& inside,
                              const CostlyStep& costly, const std::vector<TransitionId>& deactivated) {
  const Run lead = shortest_run(steps, 0, [&](std::uint32_t state) { return state == costly.from; });
  const std::string policy =
      deactivated.empty() ? "" : "with " + describe_activities(net, deactivated) + " deactivated and ";
  return InputError::about(
      std::string(net.transition_id(costly.step.transition)),
      fmt::format("a cost could be paid for ever: {}{}a run never leaves the loop {}{}", policy,
                  lead.transitions.empty() ? "from the start, " : describe_lead(net, lead.transitions),
                  describe_loop(net, inside, costly),
                  deactivated.empty() ? "" : "; --must-finish rules such policies out"));
}

}  // namespace

void refuse_endless_costs(const Net& net, const Steps& steps, Switches switches, PolicyKind kind,
                          const Budget& budget) {
  if (!net.has_costs() || steps.size() == 0) return;
  for (std::vector<Switches> pending = {std::move(switches)}; !pending.empty();) {
    budget.check();
    Switches current = std::move(pending.back());
    pending.pop_back();
    const Steps active = steps_under(steps, current);
    const std::vector<std::uint32_t> trap_of = end_components(arrows_of(active, current));
    const std::optional<CostlyStep> costly = costly_step_in_trap(net, active, trap_of);
    if (!costly) continue;
    auto [inside, exits] = closed(active, trap_of, trap_of[costly->from]);
    if (kind == PolicyKind::positional || exits.empty()) {
      for (TransitionId transition = 0; transition < current.size(); ++transition) {
        if (current[transition] == 1) exits.push_back(transition);
      }
      throw endless_cost_error(net, active, inside, *costly, exits);
    }
    for (const std::uint32_t setting : {0U, 1U}) {
      current[exits.front()] = setting;
      pending.push_back(current);
    }
  }
}

InputError endless_gain_error(const Net& net, const Steps& chosen) {
  std::vector<std::uint32_t> trap_of = end_components(arrows_of(chosen, first_switches(net, false)));
  for (std::uint32_t state = 0; state < chosen.size(); ++state) {
    for (const MarkingGraph::Step& step : chosen[state]) {
      if (trap_of[state] == kNone || net.cost(step.transition).sign() >= 0) continue;
      return InputError::about(
          std::string(net.transition_id(step.transition)),
          fmt::format("a policy that looks at the marking could earn without bound before it lets the run "
                      "finish, in the loop {}; only constant policies have a best value here",
                      describe_loop(net, chosen, {state, step})));
    }
  }
  throw std::logic_error("the policy closes no loop that earns");
}

}  // namespace sdpn
