#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <sdpn/bayes_net.hpp>

// Builds the network whose values are those of a product of non-negative factors.
namespace sdpn {

struct Factor {
  std::vector<VariableId> scope;
  std::vector<Rational> entries;  ///< the last variable of the scope changes fastest
};

/// A product of many numbers of which few differ, without a long multiplication for each.
class Powers {
 public:
  void multiply(const Rational& base, std::uint64_t exponent = 1) { exponents_[base] += exponent; }
  [[nodiscard]] Rational value() const;

 private:
  std::map<Rational, std::uint64_t> exponents_;
};

class ProductBuilder {
 public:
  /// Its states are named by their numbers. Names must differ, and none may be `f` and a number.
  VariableId add_variable(std::string name, std::size_t states);
  /// A factor that sums to 1 over the last variable of its scope, and becomes that variable's table.
  void set_table(Factor table);
  /// Any other factor.
  void add_factor(Factor factor);
  void multiply(const Rational& positive) { scale_.multiply(positive); }

  /// The variables keep their numbers, and those that stand for factors follow them.
  BayesNet build() &&;

 private:
  std::vector<Variable> variables_;
  std::vector<Variable> factors_;
  Powers scale_;
};

}  // namespace sdpn
