#pragma once

#include <vector>

#include "libsdpn/analysis/decisions/frontier.hpp"

// How both encodings of a frontier graph spell out a node whose cell has few controllable transitions.
namespace sdpn {

/// With more controllable transitions than this, one equation is smaller than a case for each set of them.
inline constexpr std::size_t kMostSwitchesByCases = 3;

/// The cell's controllable transitions.
std::vector<TransitionId> switches_of(const Cells& cells, CellId cell);

/// A link, and the probability of taking it.
struct Branch {
  Rational probability;
  const FrontierGraph::Link* link;
};

/// Per set of active switches, in which bit i stands for switch i.
std::vector<std::vector<Branch>> cases_of(const Cells& cells, const FrontierGraph::Node& node);

/// Joins one value per case into one, by `choose(switch, if_active, if_not)`.
template <class Value, class Choose>
Value select_case(std::vector<Value> values, std::span<const TransitionId> switches, const Choose& choose) {
  for (std::size_t bit = switches.size(); bit-- > 0;) {
    const std::size_t half = std::size_t{1} << bit;
    for (std::size_t i = 0; i < half; ++i) values[i] = choose(switches[bit], values[half + i], values[i]);
  }
  return std::move(values.front());
}

}  // namespace sdpn
