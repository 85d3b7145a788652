#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "libsdpn/factors/tables/product.hpp"
#include "libsdpn/support/random.hpp"

// Small products of tables, and their values by the definition.
namespace sdpn::test {

/// A network with further factors, so that every sum is a probability. About that share of its variables are
/// decisions.
solving::Product random_product(Random& random, std::optional<std::uint32_t> percent_chosen = std::nullopt);

/// Weighted roots, gates and short clauses: from none to so many that nothing satisfies them.
solving::Product random_formula(Random& random, std::uint32_t percent_chosen);

/// The value of every choice, without the weight.
class Definition {
 public:
  explicit Definition(const solving::Product& product);

  /// Of the decisions in an assignment of all the product's variables.
  [[nodiscard]] const Rational& value_of(const solving::Assignment& all) const {
    return values.at(choice_in(all));
  }

  /// By the decisions' own indices and values.
  std::map<solving::Assignment, Rational> values;
  Rational maximum;

 private:
  [[nodiscard]] solving::Assignment choice_in(const solving::Assignment& all) const;

  std::vector<solving::Product::Decision> decisions_;
};

}  // namespace sdpn::test
