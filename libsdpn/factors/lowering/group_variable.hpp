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

}  // namespace sdpn::solving
