#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

// The solver's methods, and their shares of the work.
namespace sdpn::solving {

/// A method in one kind of situation. A search may change its role as it learns what it is up against.
enum class Role : std::uint8_t {
  induction,
  listing_of_sets,
  parts_with_rewards,
  part_of_a_network,
  digits_of_a_network,
  part_of_tables,
  rules,
  rules_outright,
  digits_of_rules,
  hasty_rules,
  responses,
  frontier_graph,
  token_game,
  smt,
  graph_branching,
  graph_splitting,
  trees,
  trees_on_logic,
  cubes,
  cubes_on_logic,
  arcs,
  arcs_on_constraints,
  tables,
  tables_overdue,
  sum_tables,
  local_search,
  late_local_search,
  sat,
  cores,
  cores_on_few_variables,
  clause_branching,
  clause_branching_on_many_variables,
};

struct RoleRow {
  Role role;
  std::string_view method;
  /// Relative to the other searches of the same question.
  double share;
  /// It starts only once a search in that role has given up.
  std::optional<Role> stands_in_for = std::nullopt;
};

inline constexpr std::array kRoles = {
    // A whole instance. Backward induction mostly takes one pass, which the graphs would only delay.
    // Elimination suffers where many places exclude each other, or many wide rewards share
    // decisions, and a graph where many places matter at once. On a network in disguise, and on
    // tables alone, which are MaxSAT, the graphs seldom win, least of all when only the exact digits are
    // missing.
    RoleRow{Role::induction, "backward induction", 3},
    RoleRow{Role::listing_of_sets, "backward induction", 1},
    RoleRow{Role::parts_with_rewards, "elimination", 1},
    RoleRow{Role::part_of_a_network, "elimination", 8},
    RoleRow{Role::digits_of_a_network, "elimination", 256},
    RoleRow{Role::part_of_tables, "elimination", 8},
    RoleRow{Role::frontier_graph, "frontier graph", 0.75},
    RoleRow{Role::token_game, "token game", 0.75},
    RoleRow{Role::smt, "z3", 1, Role::listing_of_sets},
    // Decisions that see something. One elimination is sure to finish at a known cost. Where it is not
    // enough, nothing tells beforehand whether tight bounds or cheap ones will win.
    RoleRow{Role::rules, "rule search", 8},
    RoleRow{Role::rules_outright, "rule elimination", 64},
    RoleRow{Role::digits_of_rules, "rule elimination", 256},
    RoleRow{Role::hasty_rules, "rule search", 2},
    RoleRow{Role::responses, "best responses", 2},

    // The graph of a net with costs.
    RoleRow{Role::graph_branching, "graph branching", 1},
    RoleRow{Role::graph_splitting, "graph splitting", 1},
    // One wide product. Tables are sure to finish at a known cost, so the searches get only a fraction of it
    // first. Cubes bound a choice by counting, so they lead only on clauses with chance. Soft arcs share no
    // subproblems, so they keep up only where most factors are constraints on pairs.
    RoleRow{Role::trees, "tree search", 1},
    RoleRow{Role::trees_on_logic, "tree search", 0.15},
    RoleRow{Role::cubes, "cube search", 0.1},
    RoleRow{Role::cubes_on_logic, "cube search", 0.85},
    RoleRow{Role::arcs, "soft arc search", 0.03},
    RoleRow{Role::arcs_on_constraints, "soft arc search", 1},
    RoleRow{Role::tables, "elimination", 25},
    RoleRow{Role::tables_overdue, "elimination", 2},
    // One wide sum of tables or clauses. Branching is strong where few variables miss many clauses, and
    // cores where many variables miss few.
    RoleRow{Role::sum_tables, "elimination", 16},
    RoleRow{Role::local_search, "WalkSAT", 1},
    RoleRow{Role::late_local_search, "WalkSAT", 0.05},
    RoleRow{Role::sat, "CaDiCaL", 1},
    RoleRow{Role::cores, "core-guided MaxSAT", 1},
    RoleRow{Role::cores_on_few_variables, "core-guided MaxSAT", 0.1},
    RoleRow{Role::clause_branching, "MaxSAT branching", 1},
    RoleRow{Role::clause_branching_on_many_variables, "MaxSAT branching", 0.1},
};

inline const RoleRow& row_of(Role role) { return *std::ranges::find(kRoles, role, &RoleRow::role); }

}  // namespace sdpn::solving
