#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <sdpn/cnf.hpp>

#include "libsdpn/factors/tables/table.hpp"

// The form that a function of Boolean choices is searched and encoded in.
namespace sdpn::solving {

/// A function of Boolean variables: the constant minus the weights of the violated clauses.
struct WeightedClauses {
  std::uint32_t variable_count = 0;
  Rational constant;
  Rows<Literal> clauses;          ///< none empty, and none with a variable twice
  std::vector<Rational> weights;  ///< positive

  void add(std::span<const Literal> clause, const Rational& weight);
  [[nodiscard]] Rational value_at(const Assignment& assignment) const;
  /// Per literal, at slot_of(), the clauses that it is in.
  [[nodiscard]] Rows<std::uint32_t> occurrences() const;
};

/// Its value is the number of satisfied clauses.
WeightedClauses weighted(const Cnf& formula);

inline std::uint32_t slot_of(Literal literal) {
  return static_cast<std::uint32_t>(literal > 0 ? 2 * literal - 1 : -2 * literal - 2);
}

}  // namespace sdpn::solving
