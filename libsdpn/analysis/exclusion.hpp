#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libsdpn/analysis/cells.hpp"

// Finds the cells that never fire together, so that they can share one variable.
namespace sdpn {

/// A partition of the cells into groups in which at most one cell fires, as long as the net is safe up to
/// that group. Groups are in causal order.
///
/// What a group does in a run is its *outcome*: the set of places that it produces. Two cells exclude each
/// other when they need different outcomes of an earlier group. So the cells that play the rows of one
/// probability table form one group, and the places that play its states are known to be exclusive.
class ExclusiveGroups {
 public:
  explicit ExclusiveGroups(const Cells& cells);

  [[nodiscard]] std::uint32_t size() const { return members_.size(); }
  [[nodiscard]] std::span<const CellId> cells(std::uint32_t group) const { return members_[group]; }
  [[nodiscard]] std::uint32_t group_of(CellId cell) const { return group_of_[cell]; }

 private:
  std::vector<std::uint32_t> group_of_;
  Rows<CellId> members_;
};

}  // namespace sdpn
