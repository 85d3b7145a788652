#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <sdpn/diagram.hpp>

#include "libsdpn/support/lists.hpp"

// The layout of a diagram's witness. A *rule* is one decision's part of it: a state for each of its rows.
namespace sdpn {

inline double strategy_length(const Diagram& diagram) {
  double rows = 0;
  for (const VariableId decision : diagram.nodes_of(NodeKind::decision)) rows += diagram.row_count(decision);
  return rows;
}

struct RuleSpan {
  VariableId decision;
  std::size_t first;
  std::size_t rows;

  /// Of a strategy, or of another list with one item for each of its positions.
  template <class List>
  [[nodiscard]] auto of(List& list) const {
    return std::span(list).subspan(first, rows);
  }
};

/// For a diagram whose strategy is known to fit into memory.
inline std::vector<RuleSpan> rule_spans(const Diagram& diagram) {
  std::vector<RuleSpan> spans;
  std::size_t first = 0;
  for (const VariableId decision : diagram.nodes_of(NodeKind::decision)) {
    spans.push_back({decision, first, static_cast<std::size_t>(diagram.row_count(decision))});
    first += spans.back().rows;
  }
  return spans;
}

/// For each position of a strategy, how many states it chooses from.
inline std::vector<std::uint32_t> strategy_radices(const Diagram& diagram) {
  std::vector<std::uint32_t> radices;
  for (const RuleSpan& rule : rule_spans(diagram))
    radices.insert(radices.end(), rule.rows, count_of(diagram.node(rule.decision).states));
  return radices;
}

/// Holds the value of every strategy.
inline Interval utility_range(const Diagram& diagram) {
  Interval range;
  for (const VariableId utility : diagram.nodes_of(NodeKind::utility)) {
    const auto [least, most] = std::ranges::minmax_element(diagram.node(utility).table);
    range = range + Interval{*least, *most};
  }
  return range;
}

}  // namespace sdpn
