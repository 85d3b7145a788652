#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"

// The unit of choice in a free-choice net: the transitions with the same input places.
namespace sdpn {

using CellId = std::uint32_t;

/// The branching cells of an acyclic free-choice net, in causal order.
///
/// Transitions that plainly cannot matter are in no cell: those of rate 0, those without input places, and
/// those with an input place that is neither marked nor fed by a cell. The net must outlive this object.
class Cells {
 public:
  Cells(const Net& net, std::span<const TransitionId> causal_order);

  [[nodiscard]] const Net& net() const { return *net_; }
  [[nodiscard]] std::uint32_t size() const { return members_.size(); }
  [[nodiscard]] std::span<const TransitionId> transitions(CellId cell) const { return members_[cell]; }
  [[nodiscard]] std::span<const Arc> inputs(CellId cell) const {
    return net_->inputs(members_[cell].front());
  }
  /// The length of the longest chain of cells that leads to it. Cells are sorted by it.
  [[nodiscard]] std::uint32_t level(CellId cell) const { return levels_[cell]; }
  /// kNone for a transition that is in no cell.
  [[nodiscard]] CellId cell_of(TransitionId transition) const { return cell_of_[transition]; }
  /// Those in cells, in the order of their cells.
  [[nodiscard]] std::span<const TransitionId> producers(PlaceId place) const { return producers_[place]; }

  /// The sum of the rates of the cell's active transitions.
  [[nodiscard]] Rational active_rate(CellId cell, const std::vector<bool>& active) const;

 private:
  const Net* net_;
  Rows<TransitionId> members_;
  std::vector<std::uint32_t> levels_;
  std::vector<CellId> cell_of_;
  Rows<TransitionId> producers_;
};

}  // namespace sdpn
