#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/instance.hpp>

#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/factors/lowering/cell_options.hpp"
#include "libsdpn/factors/rules/limid.hpp"
#include "libsdpn/factors/tables/table.hpp"

// The one form that nets and networks are lowered to: choose the decisions so as to maximise the expected
// sum of the utilities. A decision sees nothing, and has no parents.
namespace sdpn::solving {

/// A cell with too many sets of active transitions to list. Its table is filled once a set is chosen.
struct Contest {
  struct Entrant {
    std::uint32_t value;  ///< that its variable takes when it fires
    Rational rate;
    bool controllable;
  };

  std::vector<Entrant> entrants;  ///< at least one is not controllable
  std::vector<bool> enabled;      ///< per row of the table
  std::uint32_t idle_value = 0;   ///< taken in the other rows
  std::vector<bool> active;       ///< per entrant; the choice
};

struct Node {
  /// The distribution given the parents, over them and then the node. A decision's is empty.
  ExactTable table;
  /// If the node is the OR of events that never hold together: each one's indicator.
  std::vector<ExactTable> exclusive_events = {};
  std::unique_ptr<Contest> contest = {};

  [[nodiscard]] bool is_decision() const { return table.scope.empty(); }
  [[nodiscard]] std::span<const Var> parents() const {
    return std::span(table.scope).first(table.scope.size() - (is_decision() ? 0 : 1));
  }
};

/// The weight times the product of the factors. With several factors, their entries lie in [0, 1].
struct Utility {
  Rational weight;
  std::vector<ExactTable> factors;
};

struct DecisionNetwork {
  std::vector<Node> nodes;  ///< parents first, and a decision as late as that allows
  std::vector<std::uint32_t> sizes;
  std::vector<Utility> utilities;
  /// From a value per node, of which only the decisions' are read.
  std::function<Witness(const DecisionNetwork&, const Assignment&)> witness_of;

  Var add(std::uint32_t size, Node node) {
    sizes.push_back(size);
    nodes.push_back(std::move(node));
    return count_of(nodes) - 1;
  }
  [[nodiscard]] Var next_variable() const { return count_of(nodes); }
};

/// Only what the question depends on. With a witness, its choices are built in and there are no decisions.
DecisionNetwork lower(const BayesNet& network, const Witness* fixed);

enum class WideCells : std::uint8_t { as_contests, listed };
/// Throws LimitError if a cell's sets are to be listed and are too many.
DecisionNetwork lower(const Safc& safc, const Witness* fixed, WideCells wide_cells, const Budget& budget);

/// The decisions must have no parents.
DecisionNetwork lower(LoweredLimid lowered);

/// Controlled cells that exclude each other become one decision, which sees what tells them apart. Throws
/// LimitError if a cell has very many sets of active transitions.
LoweredLimid lower_to_rules(const Safc& safc, const Witness* fixed, const Budget& budget);

/// A net whose decisions are the winners of its controlled cells. It has no `witness_of`.
struct Winners {
  DecisionNetwork network;
  std::map<Var, CellOptions> cells;  ///< per decision
};
Winners lower_to_winners(const Safc& safc, const Budget& budget);

}  // namespace sdpn::solving
