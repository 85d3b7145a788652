#include "corpus/build/rendering.hpp"

#include <utility>
#include <variant>

#include "formats/io/strings.hpp"
#include "formats/registry.hpp"
#include "formats/routing.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/model/strategy.hpp"
#include "libsdpn/reduce/anonymous.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::corpus {

namespace {

bool counts_clauses(Subject source) {
  const auto* formula = source.as<Cnf>();
  return formula != nullptr && !formula->asks_satisfiability();
}

}  // namespace

std::string extension_of(Format format) { return std::string(split(row_of(format).extensions, ' ').front()); }

Converted convert_for(Subject source, std::optional<Format> format, const ReduceOptions& steps,
                      const Budget& budget) {
  if (!format || source.stays_a_diagram(format)) return {source};
  Reduction reduction = source.diagram() != nullptr ? diagram_to_net(*source.diagram(), budget)
                                                    : identity_on(*source.instance());
  for (const Problem stop : route_to_format(
           *reduction.target, *format, counts_clauses(source) ? std::optional(Problem::net) : std::nullopt)) {
    reduction = reduce(reduction, stop, steps, budget);
  }
  if (format == Format::uai) reduction = compose(reduction, anonymise(std::get<BayesNet>(*reduction.target)));
  if (format == Format::wmc && !first_witness(*reduction.target).empty())
    throw InputError("weighted counting cannot hold a question with choices");
  const Subject target = *reduction.target;
  return {target, std::move(reduction)};
}

// A benchmark leaves the sums to the solver. Clauses are counted, which adders would only obscure.
ReduceOptions steps_for(Subject source, Format format, const StepChoices& choices) {
  const Encoding usual =
      counts_clauses(source) && format == Format::dimacs ? Encoding::automatic : Encoding::linear;
  return {.cascade = choices.cascade,
          .encoding = choices.encoding.value_or(usual),
          .integer_policy = choices.integer_policy,
          .three_literals = choices.three_literals};
}

Rendered render(Subject source, const std::optional<Rational>& optimum, Format format,
                const StepChoices& choices, const Budget& budget) {
  const Converted converted = convert_for(source, format, steps_for(source, format, choices), budget);
  const Rational threshold = source.threshold().value();
  if (!converted.reduction) return {converted, threshold, optimum};
  if (const auto& map = converted.reduction->value_map)
    return {converted, (*map)(threshold), optimum ? std::optional((*map)(*optimum)) : std::nullopt};
  // The clauses that define a circuit's gates can always hold, and one more asks for its output.
  const Cnf& circuit = std::get<Cnf>(*converted.reduction->target);
  return {converted, circuit.threshold(),
          optimum ? std::optional(circuit.threshold() + (*optimum > threshold ? 1 : 0)) : std::nullopt};
}

Interval evident_range(Subject subject) {
  if (subject.diagram() != nullptr) return utility_range(*subject.diagram());
  if (const auto* net = subject.as<Net>()) return reward_range(*net);
  const auto* network = subject.as<BayesNet>();
  return {0, network != nullptr ? network->weighting().scale : 1};
}

Interval thresholds_around(Subject source, const Rational& optimum, const Rational& margin) {
  if (source.as<Cnf>() != nullptr) return {optimum - Rational(1, 2), optimum + Rational(1, 2)};
  const Rational distance = margin * (optimum.is_zero() ? 1 : optimum.abs());
  const Rational step = power_of_ten(decimal_exponent(distance) - 1);
  return {((optimum - distance) / step).floor() * step, -(-(optimum + distance) / step).floor() * step};
}

}  // namespace sdpn::corpus
