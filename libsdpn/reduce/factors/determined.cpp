// Padoa's method: two copies of the formula share the given variables, and z3 looks for a pair of models that
// differ.
#include "libsdpn/reduce/factors/determined.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>

#include <sdpn/error.hpp>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/support/z3_solver.hpp"

namespace sdpn {

void require_determined(const Rows<Literal>& clauses, const std::vector<bool>& given,
                        std::span<const std::uint32_t> doubtful, const Budget& budget) {
  if (doubtful.empty()) return;
  Terms terms;
  std::array<std::vector<Term>, 2> copies;
  for (std::size_t index = 0; index < given.size(); ++index) {
    copies[0].push_back(terms.declare(fmt::format("a{}", index), Sort::boolean));
    copies[1].push_back(given[index] ? copies[0].back()
                                     : terms.declare(fmt::format("b{}", index), Sort::boolean));
  }
  Z3Solver solver(terms, budget);
  for (std::uint32_t index = 0; index < clauses.size(); ++index) {
    budget.check_at(index);
    for (const std::vector<Term>& copy : copies) {
      std::vector<Term> literals;
      for (const Literal literal : clauses[index]) {
        const Term variable = copy[index_of(literal)];
        literals.push_back(literal > 0 ? variable : terms.apply(Op::negation, {variable}));
      }
      solver.require(terms.apply(Op::disjunction, literals));
    }
  }
  // The copies are alike, so it may be the first in which the variable is true.
  std::vector<Term> differences;
  for (const std::uint32_t index : doubtful)
    differences.push_back(
        terms.apply(Op::conjunction, {copies[0][index], terms.apply(Op::negation, {copies[1][index]})}));
  solver.require(terms.apply(Op::disjunction, differences));

  constexpr unsigned kMostSteps = 200'000'000;
  const std::optional<bool> differs = solver.satisfiable_within(kMostSteps, {});
  if (!differs) {
    throw LimitError(
        "it could not be proved that the other variables determine the inner existential ones; give the file "
        "to "
        "an SSAT solver");
  }
  if (!*differs) return;
  const auto found = std::ranges::find_if(differences, [&](Term term) { return solver.truth(term); });
  const std::string name =
      std::to_string(doubtful[static_cast<std::size_t>(found - differences.begin())] + 1);
  throw InputError::about(
      name,
      fmt::format("the outer and random variables do not determine the inner existential variable {}: it is "
                  "chosen after chance, which a network cannot express; give the file to an SSAT solver",
                  name));
}

}  // namespace sdpn
