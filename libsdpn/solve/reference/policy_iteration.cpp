// Howard's policy iteration in exact arithmetic, on the paper's decision process. Each round solves the
// current policy's linear system and then switches wherever that is strictly better, so values only rise and
// it ends.
#include "libsdpn/solve/reference/policy_iteration.hpp"

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "libsdpn/analysis/costs/endless.hpp"
#include "libsdpn/analysis/decisions/active_set.hpp"
#include "libsdpn/solve/reference/linear_system.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn {
namespace {

// Solves one strong component at a time, after those that it leads to.
//
// The places seen are the same throughout a component, so a run that never leaves it is paid the component's
// payoff. With negative rewards that can be best. Wherever the policy can force it, "stay" is therefore an
// action that ends the run. Starting from a policy that stays or leaves with probability 1, and switching
// only for a strict gain, every later policy does so too, and each linear system has one solution. With
// costs, staying counts only where it is free.
//
// Where runs must finish, only a final state stays, and the steps after which a run could not finish are off.
// A strict gain can then close a loop, but only one that earns more than it pays.
class PolicyIteration {
 public:
  PolicyIteration(const DecisionProcess& process, Control control, const Budget& budget)
      : process_(process),
        control_(control),
        budget_(budget),
        usable_(usable_states(process, control, budget)),
        position_(process.size(), kNone) {
    values_.resize(process.size());
    result_.enabled.resize(process.size());
  }

  ProcessPolicy run() && {
    std::vector<Edge> edges;
    for (std::uint32_t state = 0; state < process_.size(); ++state) {
      for (const Step& step : process_.steps(state)) {
        if (usable_[state] && usable_[step.target]) edges.emplace_back(state, step.target);
      }
    }
    const Rows<std::uint32_t> components = strong_components(process_.size(), edges);
    for (std::uint32_t index = 0; index < components.size(); ++index) {
      budget_.check_at(index);
      if (usable_[components[index].front()]) solve(components[index]);
    }
    result_.value = values_.front();
    return std::move(result_);
  }

 private:
  using Step = DecisionProcess::Step;

  [[nodiscard]] bool is_optional(const Step& step) const {
    return control_ == Control::best && process_.net().is_controllable(step.transition);
  }

  void solve(std::span<const std::uint32_t> states) {
    for (std::uint32_t i = 0; i < states.size(); ++i) position_[states[i]] = i;
    staying_ = can_stay(states);
    for (std::uint32_t i = 0; i < states.size(); ++i) {
      for (const Step& step : process_.steps(states[i])) {
        result_.enabled[states[i]].push_back(usable_[step.target] && (!staying_[i] || !is_optional(step)));
      }
    }
    do {
      if (process_.net().must_finish()) refuse_closed_loop(states);
      evaluate(states);
    } while (control_ == Control::best && improve(states));
    for (const std::uint32_t state : states) position_[state] = kNone;
  }

  void refuse_closed_loop(std::span<const std::uint32_t> states) const {
    std::vector<std::uint32_t> leaving;
    std::vector<Edge> back;
    Steps chosen;
    for (std::uint32_t i = 0; i < states.size(); ++i) {
      if (staying_[i]) leaving.push_back(i);
      const auto steps = process_.steps(states[i]);
      for (std::size_t step = 0; step < steps.size(); ++step) {
        if (!result_.enabled[states[i]][step]) continue;
        const std::uint32_t target = position_[steps[step].target];
        chosen.push({steps[step].transition, target});
        if (target == kNone) leaving.push_back(i);
        if (target != kNone) back.emplace_back(target, i);
      }
      chosen.close_row();
    }
    if (contains(reachable(states.size(), back, std::move(leaving)), false))
      throw endless_gain_error(process_.net(), chosen);
  }

  // The states from which the steps that cannot be deactivated are free, and never leave the component.
  [[nodiscard]] std::vector<bool> can_stay(std::span<const std::uint32_t> states) const {
    const Net& net = process_.net();
    std::vector<std::uint32_t> forced_out;
    std::vector<Edge> forced;  // to, from
    for (std::uint32_t i = 0; i < states.size(); ++i) {
      for (const Step& step : process_.steps(states[i])) {
        if (is_optional(step) && !net.must_finish()) continue;
        if (position_[step.target] == kNone || net.must_finish() || !net.cost(step.transition).is_zero()) {
          forced_out.push_back(i);
        } else {
          forced.emplace_back(position_[step.target], i);
        }
      }
    }
    std::vector<bool> stays = reachable(states.size(), forced, std::move(forced_out));
    stays.flip();
    return stays;
  }

  [[nodiscard]] Equation equation_of(std::uint32_t state) const {
    if (staying_[position_[state]]) return {process_.payoff(state), {}};
    const auto steps = process_.steps(state);
    const std::vector<bool>& enabled = result_.enabled[state];
    Rational total;
    for (std::size_t i = 0; i < steps.size(); ++i)
      total += enabled[i] ? process_.net().rate(steps[i].transition) : 0;
    Equation equation;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (!enabled[i]) continue;
      const Rational probability = process_.net().rate(steps[i].transition) / total;
      equation.constant -= probability * process_.net().cost(steps[i].transition);
      if (const std::uint32_t inside = position_[steps[i].target]; inside != kNone) {
        equation.weights[inside] += probability;
      } else {
        equation.constant += probability * values_[steps[i].target];
      }
    }
    return equation;
  }

  void evaluate(std::span<const std::uint32_t> states) {
    std::vector<Equation> equations;
    for (const std::uint32_t state : states) equations.push_back(equation_of(state));
    std::vector<Rational> values = solve_transient(std::move(equations), budget_);
    for (std::uint32_t i = 0; i < states.size(); ++i) values_[states[i]] = std::move(values[i]);
  }

  // Values only rise, so a state that has left "stay" never wants it back.
  bool improve(std::span<const std::uint32_t> states) {
    bool improved = false;
    for (const std::uint32_t state : states) {
      std::vector<Option<Rational>> options;
      for (std::uint32_t index = 0; index < process_.steps(state).size(); ++index) {
        const Step& step = process_.steps(state)[index];
        if (!usable_[step.target]) continue;
        options.push_back({index, is_optional(step), false, process_.net().rate(step.transition),
                           values_[step.target] - process_.net().cost(step.transition)});
      }
      if (options.empty() || take_best(std::span(options)) <= values_[state]) continue;
      for (const Option<Rational>& option : options) result_.enabled[state][option.index] = option.taken;
      staying_[position_[state]] = false;
      improved = true;
    }
    return improved;
  }

  const DecisionProcess& process_;
  Control control_;
  const Budget& budget_;
  std::vector<bool> usable_;             // per state
  std::vector<std::uint32_t> position_;  // per state, its place in the current component
  std::vector<bool> staying_;            // per state of the current component
  std::vector<Rational> values_;         // per state
  ProcessPolicy result_;
};

}  // namespace

ProcessPolicy solve_process(const DecisionProcess& process, Control control, const Budget& budget) {
  return PolicyIteration(process, control, budget).run();
}

}  // namespace sdpn
