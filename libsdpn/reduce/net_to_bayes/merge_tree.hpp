#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/cells.hpp"
#include "libsdpn/reduce/kit/circuit.hpp"

// The order in which a net's network combines many variables into one, two at a time.
namespace sdpn {

/// Each output place reads all states of a cell's variable, so a wider cell would make the size quadratic.
inline constexpr std::size_t kWidestCellVariable = 8;

/// A tree decomposition of a net and its rewards. The net must outlive it.
class MergeTree {
 public:
  /// A place, a transition or a reward.
  using Site = std::uint32_t;

  /// Unless it is `narrow`, all merges form chains in the order of their items.
  MergeTree(const Cells& cells, bool narrow, const Budget& budget)
      : cells_(cells), narrow_(narrow), budget_(budget) {}

  [[nodiscard]] static Site of_place(PlaceId place) { return place; }
  /// The transitions of a cell that is one variable share a site.
  [[nodiscard]] Site of_transition(TransitionId transition) const;
  /// Where the inputs arrive: a wide cell is a chain, which is asked from its last transition.
  [[nodiscard]] Site entrance_of(CellId cell) const;
  [[nodiscard]] Site of_reward(std::uint32_t index) const;

  /// Merges items that lie at these sites. `home`, unless it is kNone, is the neighbour of them all that
  /// takes the result.
  std::vector<Merge> merges(std::span<const Site> sites, Site home);

 private:
  [[nodiscard]] Rows<Site> tables() const;
  void decompose();

  const Cells& cells_;
  bool narrow_;
  const Budget& budget_;
  // Both are empty until more than two items are merged. A bag comes before its parent, and the root is last.
  std::vector<std::uint32_t> bag_of_;  // per site, the highest bag that holds it
  std::vector<std::uint32_t> parent_;  // per bag
};

}  // namespace sdpn
