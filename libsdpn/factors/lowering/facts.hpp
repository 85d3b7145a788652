#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "libsdpn/factors/lowering/decision_network.hpp"

// Conditions on the variables of a decision network, and the nodes that combine them.
namespace sdpn::solving {

/// "The variable has one of these values." Without a variable it is true, or false if there are no values.
struct Fact {
  Var variable = kNone;
  std::vector<std::uint32_t> values;  ///< ascending

  static Fact truth() { return {kNone, {0}}; }
  [[nodiscard]] bool is_false() const { return values.empty(); }
  [[nodiscard]] bool is_true() const { return variable == kNone && !values.empty(); }
  bool operator==(const Fact&) const = default;
};

/// A conjunction of facts on distinct variables, ascending, none of them true or false.
using Cube = std::vector<Fact>;

/// Nothing if the facts contradict each other.
std::optional<Cube> cube_of(std::vector<Fact> facts);

ExactTable indicator(const Fact& fact, Sizes sizes);

/// The entries of a table over the scope in which the cube holds. The scope includes the cube's variables.
std::vector<std::size_t> entries_where(const Cube& cube, std::span<const Var> scope, Sizes sizes);

/// The disjunction of facts that never hold together. It adds nodes if they are on several variables.
Fact one_of(std::vector<Fact> facts, DecisionNetwork& network);

/// Replaces pairs of facts by nodes for their conjunction, until the cube spans at most so many rows.
void narrow(Cube& cube, double most_rows, DecisionNetwork& network);
inline constexpr double kMostRowsOfOneCube = 64;

struct Payment {
  Cube condition;
  Rational value;
};

/// Tables with the same sum. Payments on the same variables share one, unless it would be mostly empty.
std::vector<ExactTable> tables_of(std::vector<Payment> payments, DecisionNetwork& network,
                                  const Budget& budget);

}  // namespace sdpn::solving
