#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

// Between a formula whose models are weighed and summed, as in stochastic SAT and weighted model counting,
// and a network with the same values.
namespace sdpn {

enum class Quantifier : std::uint8_t {
  chosen,  ///< maximised, outside the sum
  summed,
  inner,  ///< maximised, inside the sum
};

struct CountedVariable {
  Quantifier quantifier = Quantifier::summed;
  Rational if_false = 1;  ///< the weights, which only a summed variable has
  Rational if_true = 1;

  bool operator==(const CountedVariable&) const = default;
};

/// Its value is the scale times the weight of the assignments that satisfy all clauses.
struct CountingFormula {
  Cnf clauses;
  std::vector<CountedVariable> variables;
  Rational scale = 1;
};

/// Variable v of the formula is named v, and its state 1 is true. Throws InputError about an inner variable
/// that the others do not determine, since a network cannot maximise inside its sum.
BayesNet network_of(const CountingFormula& formula, const Budget& budget);

/// Linear in the network's tables. The weights of each summed variable add up to 1, and the others determine
/// the inner ones. The chosen variables come first: a MAP variable of k states has k - 1, and its state is
/// the number of those that are true. The scale is at least 1.
CountingFormula formula_of(const BayesNet& network, const Budget& budget);

}  // namespace sdpn
