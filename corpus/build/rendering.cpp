#include "corpus/build/rendering.hpp"

#include <algorithm>
#include <variant>

#include "formats/io/strings.hpp"
#include "formats/registry.hpp"
#include "formats/routing.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/reduce/anonymous.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::corpus {

namespace {

bool counts_clauses(const Instance& source) {
  const auto* formula = std::get_if<Cnf>(&source);
  return formula != nullptr && !formula->asks_satisfiability();
}

}  // namespace

Format own_format(const Instance& instance) {
  return std::ranges::find(all_formats(), problem_of(instance), &FormatRow::problem)->format;
}

std::string extension_of(Format format) { return std::string(split(row_of(format).extensions, ' ').front()); }

Reduction reduce_for(const Instance& source, std::optional<Format> format, const ReduceOptions& steps,
                     const Budget& budget) {
  Reduction reduction = identity_on(source);
  if (!format) return reduction;
  for (const Problem stop : route_to_format(
           source, *format, counts_clauses(source) ? std::optional(Problem::net) : std::nullopt)) {
    reduction = reduce(reduction, stop, steps, budget);
  }
  if (format == Format::uai) reduction = compose(reduction, anonymise(std::get<BayesNet>(*reduction.target)));
  if (format == Format::wmc && !first_witness(*reduction.target).empty())
    throw InputError("weighted counting cannot hold a question with choices");
  return reduction;
}

// A benchmark leaves the sums to the solver. Clauses are counted, which adders would only obscure.
ReduceOptions steps_for(const Instance& source, Format format, const StepChoices& choices) {
  const Encoding usual =
      counts_clauses(source) && format == Format::dimacs ? Encoding::automatic : Encoding::linear;
  return {.cascade = choices.cascade,
          .encoding = choices.encoding.value_or(usual),
          .integer_policy = choices.integer_policy,
          .three_literals = choices.three_literals};
}

Rendered render(const Instance& source, const std::optional<Rational>& optimum, Format format,
                const StepChoices& choices, const Budget& budget) {
  const Reduction reduction = reduce_for(source, format, steps_for(source, format, choices), budget);
  const Rational threshold = threshold_of(source).value();
  if (const auto& map = reduction.value_map)
    return {reduction, (*map)(threshold), optimum ? std::optional((*map)(*optimum)) : std::nullopt};
  // The clauses that define a circuit's gates can always hold, and one more asks for its output.
  const Cnf& circuit = std::get<Cnf>(*reduction.target);
  return {reduction, circuit.threshold(),
          optimum ? std::optional(circuit.threshold() + (*optimum > threshold ? 1 : 0)) : std::nullopt};
}

Interval evident_range(const Instance& instance) {
  if (const auto* net = std::get_if<Net>(&instance)) return reward_range(*net);
  const auto* network = std::get_if<BayesNet>(&instance);
  return {0, network != nullptr ? network->weighting().scale : 1};
}

Interval thresholds_around(const Instance& source, const Rational& optimum, const Rational& margin) {
  if (problem_of(source) == Problem::cnf) return {optimum - Rational(1, 2), optimum + Rational(1, 2)};
  const Rational distance = margin * (optimum.is_zero() ? 1 : optimum.abs());
  const Rational step = power_of_ten(decimal_exponent(distance) - 1);
  return {((optimum - distance) / step).floor() * step, -(-(optimum + distance) / step).floor() * step};
}

}  // namespace sdpn::corpus
