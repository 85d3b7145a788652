// Padoa's method: two copies of the formula share the given variables, and a SAT solver looks for a pair of
// models that differ.
#include "libsdpn/reduce/factors/determined.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>

#include <sdpn/error.hpp>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/support/sat_solver.hpp"

namespace sdpn {

void require_determined(const Rows<Literal>& clauses, const std::vector<bool>& given,
                        std::span<const std::uint32_t> doubtful, const Budget& budget) {
  if (doubtful.empty()) return;
  SatSolver solver(count_of(given), budget);
  std::vector<Literal> twin;
  for (std::size_t index = 0; index < given.size(); ++index)
    twin.push_back(given[index] ? static_cast<Literal>(index + 1) : solver.new_variable());
  std::vector<Literal> copy;
  for (std::uint32_t index = 0; index < clauses.size(); ++index) {
    solver.add_clause(clauses[index]);
    copy.clear();
    for (const Literal literal : clauses[index])
      copy.push_back(literal > 0 ? twin[index_of(literal)] : -twin[index_of(literal)]);
    if (!std::ranges::equal(copy, clauses[index])) solver.add_clause(copy);
  }
  // The copies are alike, so it may be the first in which the variable is true.
  std::vector<Literal> differences;
  for (const std::uint32_t index : doubtful) {
    differences.push_back(solver.new_variable());
    solver.add_clause({-differences.back(), static_cast<Literal>(index + 1)});
    solver.add_clause({-differences.back(), -twin[index]});
  }
  solver.add_clause(differences);

  constexpr double kMostConflicts = 1e6;
  const std::optional<bool> differs = solver.satisfiable_within(kMostConflicts);
  if (!differs) {
    throw LimitError(
        "it could not be proved that the other variables determine the inner existential ones; give the file "
        "to an SSAT solver");
  }
  if (!*differs) return;
  const auto found = std::ranges::find_if(differences, [&](Literal each) { return solver.holds(each); });
  const std::string name =
      std::to_string(doubtful[static_cast<std::size_t>(found - differences.begin())] + 1);
  throw InputError::about(
      name,
      fmt::format("the outer and random variables do not determine the inner existential variable {}: it is "
                  "chosen after chance, which a network cannot express; give the file to an SSAT solver",
                  name));
}

}  // namespace sdpn
