#pragma once

#include <cstdint>
#include <memory>

#include "libsdpn/factors/clauses/weighted_clauses.hpp"
#include "libsdpn/solve/portfolio/portfolio.hpp"

// The searches for the best assignment of weighted clauses. The formula must outlive them.
namespace sdpn::solving {

/// A seeded WalkSAT, which finds good assignments and proves nothing.
std::unique_ptr<Search> make_local_search(const WeightedClauses& formula);
/// Branch and bound.
std::unique_ptr<Search> make_clause_branching(const WeightedClauses& formula);
/// Asks CaDiCaL whether all clauses can hold, and then for sets of them that cannot.
std::unique_ptr<Search> make_core_search(const WeightedClauses& formula);

/// The local search on its own, for a limited effort. It returns early when the budget runs out.
Assignment walksat(const WeightedClauses& formula, const Budget& budget);

/// Whether branch and bound has a chance to finish.
inline bool has_few_variables(const WeightedClauses& formula) {
  constexpr std::uint32_t kMostForBranching = 400;
  return formula.variable_count <= kMostForBranching;
}

/// The work of reading all clauses once.
inline double work_of_a_pass(const WeightedClauses& formula) {
  constexpr double kWorkPerClause = 0.1;
  return kWorkPerClause * static_cast<double>(formula.clauses.size());
}

}  // namespace sdpn::solving
