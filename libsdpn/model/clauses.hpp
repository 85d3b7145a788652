#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/cnf.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/support/lists.hpp"

// Literals and clauses under an assignment.
namespace sdpn {

/// The position of a literal's variable in a Witness.
inline std::uint32_t index_of(Literal literal) { return static_cast<std::uint32_t>(std::abs(literal)) - 1; }

inline Literal literal_of(std::uint32_t index, bool positive) {
  const auto variable = static_cast<Literal>(index + 1);
  return positive ? variable : -variable;
}

inline bool holds(Literal literal, const Witness& assignment) {
  return (assignment[index_of(literal)] != 0) == (literal > 0);
}

inline bool holds(std::span<const Literal> clause, const Witness& assignment) {
  return std::ranges::any_of(clause, [&](Literal literal) { return holds(literal, assignment); });
}

inline std::uint32_t satisfied_clauses(const Cnf& formula, const Witness& assignment) {
  std::uint32_t count = 0;
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    count += holds(formula.clause(index), assignment) ? 1U : 0U;
  }
  return count;
}

/// The clause's distinct literals, ordered by variable; nothing for a tautology.
inline std::optional<std::vector<Literal>> distinct_literals(std::span<const Literal> clause) {
  std::vector<Literal> literals = to_vector(clause);
  std::ranges::sort(literals, {}, [](Literal literal) { return std::pair(index_of(literal), literal); });
  literals.erase(std::unique(literals.begin(), literals.end()), literals.end());
  if (std::ranges::adjacent_find(literals, {}, index_of) != literals.end()) return std::nullopt;
  return literals;
}

}  // namespace sdpn
