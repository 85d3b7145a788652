// A factor with entries of at most 1 is the probability that a new child of its variables is true, and that
// child is always observed. A variable that no factor gives a table is uniform. What was divided out on the
// way is the network's scale. Factors are divided by powers of ten, so that their digits stay as they are.
#include "libsdpn/reduce/factors/product_builder.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {

Rational Powers::value() const {
  Rational product = 1;
  for (const auto& [base, exponent] : exponents_) {
    Rational square = base;
    for (std::uint64_t rest = exponent; rest > 0; rest /= 2) {
      if (rest % 2 == 1) product *= square;
      if (rest > 1) square *= square;
    }
  }
  return product;
}

VariableId ProductBuilder::add_variable(std::string name, std::size_t states) {
  Variable& variable = variables_.emplace_back(Variable{std::move(name), {}, {}, {}});
  for (std::size_t state = 0; state < states; ++state) variable.states.push_back(std::to_string(state));
  return count_of(variables_) - 1;
}

void ProductBuilder::set_table(Factor table) {
  Variable& variable = variables_[table.scope.back()];
  table.scope.pop_back();
  variable.parents = std::move(table.scope);
  variable.table = std::move(table.entries);
}

void ProductBuilder::add_factor(Factor factor) {
  const Rational largest = *std::ranges::max_element(factor.entries);
  if (!largest.is_zero() && std::ranges::count(factor.entries, largest) == std::ssize(factor.entries)) {
    multiply(largest);
    return;
  }
  Rational divisor = 1;
  if (largest > 1) {
    divisor = power_of_ten(decimal_exponent(largest));
    if (divisor < largest) divisor *= 10;
    multiply(divisor);
  }
  Variable child = {'f' + std::to_string(factors_.size()), {"0", "1"}, std::move(factor.scope), {}};
  child.table.reserve(2 * factor.entries.size());
  for (Rational& entry : factor.entries) {
    if (divisor != 1) entry /= divisor;
    child.table.push_back(1 - entry);
    child.table.push_back(std::move(entry));
  }
  factors_.push_back(std::move(child));
}

BayesNet ProductBuilder::build() && {
  for (Variable& variable : variables_) {
    if (!variable.table.empty()) continue;
    variable.table.assign(variable.states.size(), Rational(1) / variable.states.size());
    multiply(variable.states.size());
  }
  Weighting weighting = {scale_.value(), {}};
  for (Variable& factor : factors_) {
    weighting.factors.push_back({count_of(variables_), 1});
    variables_.push_back(std::move(factor));
  }
  BayesNet network(std::move(variables_));
  network.set_weighting(std::move(weighting));
  return network;
}

}  // namespace sdpn
