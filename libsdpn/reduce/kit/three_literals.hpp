#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/cnf.hpp>
#include <sdpn/instance.hpp>

// Splits long clauses, so that multiplying one out gives few rewards.
namespace sdpn {

/// A formula with at most three distinct literals a clause, and no tautologies, that violates as few
/// clauses as the original does.
///
/// (a b c d e) becomes (a b y) (-y c z) (-z d e). The best values of y and z satisfy all pieces when the
/// clause holds, and all but one when it does not.
class ThreeLiterals {
 public:
  explicit ThreeLiterals(const Cnf& original);

  [[nodiscard]] const Cnf& formula() const { return formula_; }
  /// An assignment of the original, followed by the best values of the fresh variables.
  [[nodiscard]] Witness extend(Witness assignment) const;

 private:
  Cnf formula_;
  std::vector<std::uint32_t> piece_of_link_;  // per fresh variable, the piece that ends with it
};

}  // namespace sdpn
