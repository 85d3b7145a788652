#include "corpus/build/rendering.hpp"

#include <variant>

#include "formats/routing.hpp"
#include "libsdpn/reduce/anonymous.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::corpus {

Rendered render(const Instance& source, const std::optional<Rational>& optimum, Format format,
                const Budget& budget, Encoding of_clause_counts) {
  const auto* formula = std::get_if<Cnf>(&source);
  const bool counts_clauses = formula != nullptr && !formula->asks_satisfiability();
  // A benchmark leaves the sums to the solver. Clauses are counted, which adders would only obscure.
  const ReduceOptions options = {.encoding = counts_clauses && format == Format::dimacs ? of_clause_counts
                                                                                        : Encoding::linear};
  Reduction reduction = identity_on(source);
  for (const Problem stop :
       route_to_format(source, format, counts_clauses ? std::optional(Problem::net) : std::nullopt)) {
    reduction = reduce(reduction, stop, options, budget);
  }
  if (format == Format::uai) reduction = compose(reduction, anonymise(std::get<BayesNet>(*reduction.target)));
  if (format == Format::wmc && !first_witness(*reduction.target).empty())
    throw InputError("weighted counting cannot hold a question with choices");

  const Rational threshold = threshold_of(source).value();
  if (const auto& map = reduction.value_map)
    return {reduction, (*map)(threshold), optimum ? std::optional((*map)(*optimum)) : std::nullopt};
  // The clauses that define a circuit's gates can always hold, and one more asks for its output.
  const Cnf& circuit = std::get<Cnf>(*reduction.target);
  return {reduction, circuit.threshold(),
          optimum ? std::optional(circuit.threshold() + (*optimum > threshold ? 1 : 0)) : std::nullopt};
}

Interval thresholds_around(const Instance& source, const Rational& optimum, const Rational& margin) {
  if (problem_of(source) == Problem::cnf) return {optimum - Rational(1, 2), optimum + Rational(1, 2)};
  const Rational distance = margin * (optimum.is_zero() ? 1 : optimum.abs());
  const Rational step = power_of_ten(decimal_exponent(distance) - 1);
  return {((optimum - distance) / step).floor() * step, -(-(optimum + distance) / step).floor() * step};
}

}  // namespace sdpn::corpus
