#include "formats/reports/finishing.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <exception>
#include <functional>
#include <variant>

#include <sdpn/error.hpp>

#include "formats/reports/answer.hpp"
#include "libsdpn/analysis/costs/finishing_probability.hpp"
#include "libsdpn/solve/positional.hpp"

namespace sdpn {
namespace {

using ProbabilityOfFinishing = std::function<Rational(const Finish&, const StepWatch&)>;

// A net of nested blocks needs about one step for each transition. The limit is counted, and not timed, so
// that the output is the same on every run.
StepWatch step_limit_for(const Net& net, Effort effort) {
  constexpr std::size_t kStepsOfAnyNet = 2048;
  constexpr std::size_t kStepsPerTransition = 8;
  if (effort == Effort::full) return {};
  return [most = kStepsOfAnyNet + kStepsPerTransition * net.transition_count()](std::size_t steps) {
    if (steps > most) throw LimitError("it would take much longer than the answer");
  };
}

Finishing finishing_by(const Net& net, const ProbabilityOfFinishing& probability, Effort effort) {
  if (net.must_finish()) return {Rational(1)};
  const auto found = Finish::of(net);
  const auto* finish = std::get_if<Finish>(&found);
  if (finish == nullptr) return {};
  const auto left_out = [&](const std::exception& cause) {
    if (effort == Effort::slight) return Finishing();
    return Finishing{std::nullopt, fmt::format("the probability of finishing is left out: {}", cause.what())};
  };
  try {
    return {probability(*finish, step_limit_for(net, effort))};
  } catch (const InputError& unbounded) {
    return left_out(unbounded);
  } catch (const LimitError& limit) {
    return left_out(limit);
  }
}

Finishing under_constant_policy(const Net& net, const Witness& policy, Effort effort, const Budget& budget) {
  const auto probability = [&](const Finish& finish, const StepWatch& watch) {
    return finishing_probability(net, finish, policy, budget, watch);
  };
  return finishing_by(net, probability, effort);
}

// If the net's own figure is out of reach, the policy may well be the cause.
Finishing beside_no_policy(Finishing own, const Net& net, Effort effort, const Budget& budget) {
  if (!own.probability || *own.probability == 1) return own;
  const Witness nothing(net.controllable_transitions().size());
  const std::optional<Rational> without = under_constant_policy(net, nothing, effort, budget).probability;
  if (without && *without <= *own.probability) return own;
  own.warning = fmt::format(
      "under this policy a run finishes with probability {}{}; --must-finish allows only policies under "
      "which every run finishes",
      probability_figure(*own.probability),
      without ? ", against " + probability_figure(*without) + " with nothing deactivated" : "");
  return own;
}

}  // namespace

Finishing finishing_under(const Net& net, const Witness& policy, Effort effort, const Budget& budget) {
  const Finishing own = under_constant_policy(net, policy, effort, budget);
  return contains(policy, 1U) ? beside_no_policy(own, net, effort, budget) : own;
}

// The policy was found on all markings, so following it takes no longer than that did.
Finishing finishing_under(const Net& net, std::span<const PolicyRule> rules, const Budget& budget) {
  const auto probability = [&](const Finish& finish, const StepWatch& /*watch*/) {
    return finishing_probability(net, finish, rules, budget);
  };
  return beside_no_policy(finishing_by(net, probability, Effort::slight), net, Effort::full, budget);
}

}  // namespace sdpn
