#pragma once

#include <cstdint>
#include <vector>

#include "libsdpn/factors/tables/table.hpp"

// A sum of products of tables, and how it shrinks before it is computed.
namespace sdpn::solving {

/// A function of some decisions: the weight times the sum, over all other variables, of the product of the
/// factors. That sum is a probability, and every entry lies in [0, 1]. Variables are numbered locally.
struct Product {
  /// A variable that is chosen, not summed over. Once hopeless decisions are dropped, several may share one.
  struct Decision {
    Var variable;
    std::uint32_t index;                ///< its position in an Assignment of the decisions
    std::vector<std::uint32_t> values;  ///< per local value, the decision's own
  };

  Rational weight;
  std::vector<std::uint32_t> sizes;
  std::vector<ExactTable> factors;
  std::vector<Decision> decisions;

  [[nodiscard]] std::vector<bool> decision_mask() const {
    std::vector<bool> mask(sizes.size());
    for (const Decision& decision : decisions) mask[decision.variable] = true;
    return mask;
  }
  [[nodiscard]] double entries() const {
    double total = 0;
    for (const ExactTable& factor : factors) total += static_cast<double>(factor.values.size());
    return total;
  }
  [[nodiscard]] bool has_chance() const { return contains(decision_mask(), false); }
};

/// What may be dropped of the choices that make the product 0.
enum class Pruning : std::uint8_t {
  keep_decisions,
  /// Single values of a decision. The function is kept, if it is taken as 0 at the values that are missing.
  drop_hopeless_values,
  /// Also combinations, so that decisions which must agree share a variable. That keeps only the maximum, and
  /// only for a positive weight.
  drop_hopeless_decisions,
};

/// Fixes the assigned decisions, drops values that no non-zero entry supports, and takes from each factor the
/// variables that it does not depend on. It removes a variable that has one value left, that merely copies
/// another, or that sums to a constant in its only factor. A decision that has one value left stays listed.
/// The weight becomes 0 if that shows the product to be 0 throughout.
Product simplify(const Product& product, const Assignment& fixed, Pruning pruning, const Budget& budget);

}  // namespace sdpn::solving
