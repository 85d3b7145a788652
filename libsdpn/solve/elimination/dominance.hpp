#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "libsdpn/factors/lowering/decision_network.hpp"

// Choices that are best whatever chance does. Each function takes all that depends on the choice, as one
// table.
namespace sdpn::solving {

/// The first value of the decision that is best for every setting of the other variables, or kNone.
std::uint32_t dominant_value(const ExactTable& table, Var decision, Sizes sizes);

/// The best value of a decision, as a function of other decisions.
struct Rule {
  Var decision;
  Table<std::uint32_t> best;
};

struct Dominance {
  Rule rule;
  ExactTable rest;  ///< the table under the rule, which is its maximum over the decision
};

/// Succeeds if each setting of the table's other decisions has a value that is best for all chance variables.
std::optional<Dominance> dominant_rule(const ExactTable& table, Var decision, const DecisionNetwork& network);

/// Takes the best set of the first context that cares, and tells whether it is best in all the others.
bool settle(Contest& contest, const ExactTable& table, Var variable, Sizes sizes);

/// Of the contest's variable, given that its cell is enabled.
std::vector<Rational> distribution_of(const Contest& contest, std::uint32_t size);

}  // namespace sdpn::solving
