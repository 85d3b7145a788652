#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libsdpn/factors/lowering/cell_options.hpp"
#include "libsdpn/factors/lowering/facts.hpp"

// Cells that exclude each other as one variable of a decision network, with a decision for each cell that has
// a choice.
namespace sdpn::solving {

/// The outcome that produces no relevant place, which is also that of firing nothing.
inline constexpr std::uint32_t kIdle = 0;

/// A cell that can be enabled.
struct LiveCell {
  Cube needs;
  CellOptions options;
  Var decider = kNone;  // the node of its decision or contest
};

/// Whether one table for all the cells is not much larger than the cells are.
bool is_dense(std::span<const LiveCell> cells, const DecisionNetwork& network);

struct GroupVariable {
  Var variable;
  std::vector<std::uint32_t> outcomes;  ///< ascending; one per value
};

/// Sets the cells' deciders.
GroupVariable add_group_variable(const Net& net, std::span<LiveCell> cells, WideCells wide_cells,
                                 DecisionNetwork& network, const Budget& budget);

/// Whether the cells are told apart as the rows of one table are, which is not much larger than they are.
bool are_rows_of_a_rule(std::span<const LiveCell> cells, const DecisionNetwork& network);

struct RuledGroup {
  GroupVariable outcome;
  Var decision;
  std::vector<Var> seen;
};

/// One decision for all the cells, which must be the rows of a rule. Afterwards each of their facts has one
/// value.
RuledGroup add_ruled_group(const Net& net, std::span<LiveCell> cells, DecisionNetwork& network,
                           const Budget& budget);

/// A decision has as many values as the cell with the most options. For another, the surplus ones are its
/// first.
inline std::uint32_t option_for(const LiveCell& cell, std::uint32_t value) {
  return value < cell.options.count() ? value : 0;
}

}  // namespace sdpn::solving
