#pragma once

#include <memory>
#include <optional>
#include <span>

#include <sdpn/budget.hpp>

#include "libsdpn/support/terms.hpp"

// The door to z3 for our own terms, which keeps its header out of other files.
namespace sdpn {

/// z3 in process, over our own terms, which may keep growing. The budget interrupts it with LimitError.
class Z3Solver {
 public:
  Z3Solver(const Terms& terms, const Budget& budget);
  Z3Solver(const Z3Solver&) = delete;
  Z3Solver& operator=(const Z3Solver&) = delete;
  ~Z3Solver();

  void require(Term formula);

  /// Whether the requirements and these further formulas have a model.
  bool satisfiable(std::span<const Term> further = {});
  /// The same, or nothing if z3 cannot tell in so many of its steps, which do not depend on the clock.
  std::optional<bool> satisfiable_within(unsigned steps, std::span<const Term> further);
  /// Finds a model of the requirements that satisfies as many of the formulas as any.
  void satisfy_most(std::span<const Term> formulas);

  /// In the latest model.
  [[nodiscard]] bool truth(Term formula);
  [[nodiscard]] Rational number(Term term);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace sdpn
