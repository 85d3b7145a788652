#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <sdpn/diagram.hpp>

#include "libsdpn/factors/tables/table.hpp"

// A limited-memory influence diagram in tables: the form that diagrams, and nets whose controlled cells are
// the rows of tables, are lowered to.
namespace sdpn::solving {

/// What a decision does, as a function of some of its parents.
using RuleTable = Table<std::uint32_t>;
/// One for each node. Those of chance nodes are empty.
using Rules = std::vector<RuleTable>;

struct Limid {
  std::vector<std::uint32_t> sizes;
  /// Parents first. Each is over its parents and then itself, and a decision's has no values.
  std::vector<ExactTable> nodes;
  std::vector<ExactTable> utilities;

  [[nodiscard]] bool is_decision(Var node) const { return nodes[node].values.empty(); }
  [[nodiscard]] std::span<const Var> parents(Var node) const {
    return std::span(nodes[node].scope).first(nodes[node].scope.size() - 1);
  }
};

struct LoweredLimid {
  Limid limid;
  std::function<Witness(const Rules&)> witness_of;
};

/// The table of a chance node that follows the rule.
ExactTable following(const RuleTable& rule, Var decision, Sizes sizes);
/// The table of one that takes each value alike. It is the last of the scope.
ExactTable at_random(std::vector<Var> scope, Sizes sizes);

/// Per node of the diagram, its variable; kNone for a utility.
std::vector<Var> variables_of(const Diagram& diagram);

/// With a strategy, its decisions become chance nodes that follow it. The diagram must outlive the result.
LoweredLimid lower_to_rules(const Diagram& diagram, const Witness* fixed);

/// Keeps the optimum; see drop_useless_arcs().
void drop_useless_observations(Limid& limid, const Budget& budget);

/// Changes the utilities so that each is at least 0, and their sum at most 1. Returns the map back.
AffineMap normalise_utilities(Limid& limid);

/// The same function over other variables, which include its own.
RuleTable spread(const RuleTable& rule, std::vector<Var> scope, Sizes sizes);

/// The same function over only the variables that it depends on.
RuleTable narrowed(RuleTable rule, Sizes sizes);

}  // namespace sdpn::solving
