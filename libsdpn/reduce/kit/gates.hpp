#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/support/lists.hpp"

// Boolean circuits as clauses.
namespace sdpn {

/// Tseitin's encoding. Each gate gets one fresh variable and clauses of at most three literals that define
/// it. Constants are folded away, and equal gates are shared.
class Gates {
 public:
  static constexpr Literal kTrue = INT32_MAX;
  static constexpr Literal kFalse = -kTrue;

  /// `allowance`: this many clauses come on top of the budget's size limit.
  Gates(Cnf& formula, const Budget& budget, std::size_t allowance)
      : formula_(formula), budget_(budget), allowance_(allowance) {}

  Literal both(Literal a, Literal b);
  Literal either(Literal a, Literal b) { return -both(-a, -b); }
  Literal differ(Literal a, Literal b);
  Literal choose(Literal condition, Literal then, Literal otherwise);
  Literal majority(Literal a, Literal b, Literal c);

  /// Adds a clause, whose literals may be constants.
  void require(std::vector<Literal> clause);

 private:
  enum class Kind : std::uint8_t { both, differ, choose, majority };
  using Clause = std::array<Literal, 3>;  // filled up with zeros

  template <class Define>
  Literal gate(Kind kind, std::array<Literal, 3> inputs, const Define& clauses_for);

  Cnf& formula_;
  const Budget& budget_;
  std::size_t allowance_;
  Interner<Literal> known_;
  std::vector<Literal> outputs_;
};

/// Gives the open variables (kNone) of a formula that Gates made the values of their gates.
Witness with_gate_values(const Cnf& formula, Witness inputs);

}  // namespace sdpn
