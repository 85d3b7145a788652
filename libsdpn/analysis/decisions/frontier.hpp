#pragma once

#include <optional>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/safc.hpp"

namespace sdpn {

/// A SAFC net's value as a graph of decisions, made by firing its cells in a causal order. A node stands for
/// an enabled cell together with the frontier: the marked places that still matter.
struct FrontierGraph {
  /// Worth `gain` plus the value of `node`; kNone is worth 0.
  struct Link {
    Rational gain;
    std::uint32_t node = kNone;

    bool operator==(const Link&) const = default;
  };

  /// Worth the mean of its active transitions' links, weighted by their rates; `idle` if none is active.
  struct Node {
    CellId cell;
    std::vector<Link> fired;  ///< per transition of the cell
    Link idle;                ///< unused if the cell has an uncontrollable transition
  };

  /// Links lead to earlier nodes.
  std::vector<Node> nodes;
  /// The net's value is the sum of these.
  std::vector<Link> roots;
};

/// Independent parts of the net are walked separately, and so are the reward terms of a part where that
/// gives the smaller graph. The size is exponential only in the frontier's width.
FrontierGraph frontier_graph(const Safc& safc, const Budget& budget);

/// Nothing if that takes more than so many steps. A step is one frontier at one cell.
std::optional<FrontierGraph> frontier_graph_within(const Safc& safc, double steps, const Budget& budget);

}  // namespace sdpn
