#include <chrono>
#include <utility>

#include "corpus/run/outside.hpp"

namespace sdpn::corpus {

// A policy that mixes the choices of a row, or blocks it, can be worth less than the strategy that it comes
// back as.
OutsideSolution solve_outside(const Diagram& diagram, const Solver& solver, const OutsideOptions& options,
                              const Budget& budget) {
  const Reduction reduction = diagram_to_net(diagram, budget);
  OutsideSolution solution = solve_outside(*reduction.target, solver, options, budget);
  if (!solution.witness) return solution;

  constexpr std::chrono::seconds kGrace(2);
  const Budget grace = budget.renewed(kGrace);
  const Budget& rest = solution.limit ? grace : budget;
  solution.witness = lift(reduction, *solution.witness, rest);
  Rational value = evaluate(diagram, *solution.witness, {}, rest).lower;
  const bool is_above = diagram.threshold() && value > *diagram.threshold();
  if ((solution.claim == OutsideClaim::optimal && value > solution.value) ||
      (solution.claim == OutsideClaim::unsat && is_above)) {
    solution.contradiction =
        solver.name + " says that nothing better exists, and its own witness leads to a better strategy";
    solution.claim = OutsideClaim::none;
    solution.exceeds.reset();
  }
  if (is_above) solution.exceeds = true;
  solution.value = std::move(value);
  return solution;
}

}  // namespace sdpn::corpus
